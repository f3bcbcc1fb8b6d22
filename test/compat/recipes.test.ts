// The manual's examples that import a framework, and what its recipes say of transactions.
import { join } from 'node:path';
import { EntitySchema, MikroORM, Transactional } from '@mikro-orm/postgresql';
import { Ensure, Rescue, Retry } from 'rescata';
import { describe, expect, onTestFinished, test } from 'vitest';
import { testExamples } from '../package/check-examples.js';
import { frameworkExamples, MORE_EXAMPLES } from '../package/examples.js';
import { postgresServer } from './clients/servers.js';
import { decorate } from './decorate.js';
import { loadExample } from './load-example.js';
import { output } from './setup.js';

describe('the manual', () => testExamples(join(output, 'recipes'), 'legacy', frameworkExamples));

/** A service whose first delete is refused. Its decorators are given from the top. */
async function serviceWith(...decorators) {
  const server = await postgresServer();
  await server.reset(1);
  const orm = await MikroORM.init({
    clientUrl: server.url,
    discovery: { warnWhenNoEntities: false },
    pool: { min: 1, max: 1 },
    ensureDatabase: false,
  });
  onTestFinished(() => orm.close().then(server.close));
  class Service {
    em = orm.em;
    async clear() {
      await this.em.execute('delete from t where not keep');
    }
  }
  decorate(Service, 'clear', ...decorators);
  return { server, service: new Service() };
}

test('@Retry above @Transactional begins a new transaction', async () => {
  const { server, service } = await serviceWith(Retry({ in: { code: '40001' } }), Transactional());
  await service.clear();
  expect(await server.rows()).toEqual([1]);
});

test('@Retry inside a transaction only learns that it is aborted', async () => {
  const { server, service } = await serviceWith(Transactional(), Retry());
  await expect(service.clear()).rejects.toThrow('transaction is aborted');
  expect(await server.rows()).toEqual([1, 2, 3]);
});

test("@Retry above a @Transactional that joins its caller's transaction is inside that", async () => {
  const { server, service } = await serviceWith(
    Retry(),
    Transactional({ propagation: 'required' }),
  );
  await expect(service.em.transactional(() => service.clear())).rejects.toThrow(
    'transaction is aborted',
  );
  expect(await server.rows()).toEqual([1, 2, 3]);
});

test("`on: 'success'` runs inside a transaction that is then rolled back", async () => {
  const log = [];
  const { server, service } = await serviceWith(
    Ensure({ on: 'success', with: () => log.push('succeeded') }),
  );
  await server.reset(0);
  const doomed = service.em.transactional(async () => {
    await service.clear();
    throw new Error('changed my mind');
  });
  await expect(doomed).rejects.toThrow('changed my mind');
  expect([log, await server.rows()]).toEqual([['succeeded'], [1, 2, 3]]);
});

test('a rescuer above an inner @Transactional that joins the outer one loses the outer work', async () => {
  const { server, service } = await serviceWith(
    Rescue({ in: { code: '40001' }, with: () => {} }),
    Transactional({ propagation: 'required' }),
  );
  const placed = await service.em.transactional(async (em) => {
    await em.execute('insert into t values (4, true)');
    await service.clear();
    return 'placed';
  });
  expect([placed, await server.rows()]).toEqual(['placed', [1, 2, 3]]);
});

test('a retry below @Transactional fails, and the one above it does the work', async () => {
  const server = await postgresServer();
  const properties = {
    id: { type: 'integer', primary: true },
    expired: { type: 'boolean', fieldName: 'keep' },
  };
  const orm = await MikroORM.init({
    clientUrl: server.url,
    entities: [new EntitySchema({ name: 'Session', tableName: 't', properties })],
    pool: { min: 1, max: 1 },
    ensureDatabase: false,
  });
  onTestFinished(() => orm.close().then(server.close));
  const cleaner = new (await loadExample(MORE_EXAMPLES, 'transactional')).Cleaner(orm.em);

  await server.reset(1);
  await expect(cleaner.wrong()).rejects.toThrow('transaction is aborted');
  expect(await server.rows()).toEqual([1, 2, 3]);
  await server.reset(1);
  await cleaner.right();
  expect(await server.rows()).toEqual([2, 3]);
});
