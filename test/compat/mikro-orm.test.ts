import { EntitySchema, MikroORM } from '@mikro-orm/postgresql';
import { Ensure, guard, Report, Rescue } from 'rescata';
import { expect, onTestFinished, test } from 'vitest';
import { describeClient } from './clients/compare.js';
import { postgresServer } from './clients/servers.js';
import { awaiting, doomed, leaving, neverAwaiting, retried } from './clients/uses.js';

const schemaOf = (name, tableName) =>
  new EntitySchema({
    name,
    tableName,
    properties: { id: { type: 'integer', primary: true }, keep: { type: 'boolean' } },
  });

async function connect({ url }) {
  const orm = await MikroORM.init({
    clientUrl: url,
    entities: [schemaOf('T', 't'), schemaOf('Missing', 'missing')],
    pool: { min: 1, max: 1 },
    ensureDatabase: false,
  });
  const em = orm.em.fork();
  return { em, method: (manager = em) => manager.qb('T').delete(), close: () => orm.close() };
}

// Its builders have no `catch`.
const { catch: _catch, ...uses } = awaiting((result) => result.affectedRows);

describeClient('MikroORM', postgresServer, connect, {
  ...uses,
  'never await': neverAwaiting,
  chain: leaving(
    [1, 2],
    retried((method) => method().where({ id: 3 })),
  ),
  'call a member that runs it': leaving(
    [1, 2],
    retried((method) => method().where({ id: 3 }).execute('run')),
  ),
  'use in a transaction': leaving(
    [1, 2],
    doomed((method, _server, { em }) => em.transactional((each) => method(each).where({ id: 3 }))),
  ),
  print: async (method) => method().where({ id: 3 }).getFormattedQuery(),
});

test('a fallback for the rows does not stand in for a count or a single result', async () => {
  const server = await postgresServer();
  const { em, close } = await connect(server);
  onTestFinished(() => close().then(server.close));
  const log = [];
  const rules = [Report(() => log.push('reported')), Ensure(() => log.push('ensured'))];
  const all = (rule) => guard(() => em.qb('Missing').select('*'), rule, ...rules)();
  const orEmpty = Rescue(() => []);

  for (const member of ['getCount', 'getSingleResult']) {
    await expect(all(orEmpty)[member]()).rejects.toThrow('"missing" does not exist');
    await expect(all(Rescue({ as: RangeError }))[member]()).rejects.toBeInstanceOf(RangeError);
  }
  expect(log).toEqual(Array(4).fill(['reported', 'ensured']).flat());
  expect(await all(orEmpty).where({ keep: true })).toEqual([]);
  for (const member of ['execute', 'getResult', 'getResultList']) {
    expect(await all(orEmpty)[member]()).toEqual([]);
  }
});
