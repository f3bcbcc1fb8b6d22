// The manual's transaction, with others that run at the same time.
import { MikroORM } from '@mikro-orm/postgresql';
import { limitRetries } from 'rescata';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { heard } from '../behaviour/probes.js';
import { concurrentPostgres } from './clients/concurrent-postgres.js';
import { loadExample } from './load-example.js';

let server;
beforeAll(async () => {
  server = await concurrentPostgres();
  // Each update takes a while, so that the transfers overlap.
  await server.query(`
    create table accounts (id int primary key, cents int);
    create function dawdle() returns trigger language plpgsql as $$ begin
      perform pg_sleep(1); return null;
    end $$;
    create trigger dawdle after update on accounts for each row execute function dawdle();`);
  return server.close;
});

/** Makes two opposite transfers at once. Gives the codes that were retried, and how many failed. */
async function crossTransfers({ isolation = 'read committed', change }) {
  await server.query('truncate accounts; insert into accounts values (1, 1000), (2, 1000)');
  await server.query(`alter role postgres set default_transaction_isolation = '${isolation}'`);
  const { Bank } = await loadExample('docs/recipes.md', 'transfer', change);
  const orm = await MikroORM.init({
    clientUrl: server.url,
    discovery: { warnWhenNoEntities: false },
    ensureDatabase: false,
  });
  onTestFinished(() => orm.close());
  const transfer = (...ids) => new Bank(orm.em.fork()).transfer(...ids);
  let results;
  const retries = await heard('retried', async () => {
    results = await Promise.allSettled([transfer(1, 2), transfer(2, 1)]);
  });
  return {
    retried: [...new Set(retries.map(({ error }) => error.code))],
    failed: results.filter(({ status }) => status === 'rejected').length,
    cents: (await server.query('select cents from accounts order by cents')).map(
      ({ cents }) => cents,
    ),
  };
}

const BOTH_MADE = { failed: 0, cents: [1000, 1000] };

test('two opposite transfers do not deadlock', async () => {
  expect(await crossTransfers({})).toEqual({ retried: [], ...BOTH_MADE });
});

test('without the lock they do, and the deadlock is retried', async () => {
  const change = (code) => code.replace(/.*for update.*/, '');
  expect(await crossTransfers({ change })).toEqual({ retried: ['40P01'], ...BOTH_MADE });
});

test("a serializable transfer commits while another service's flag is set, but not under a cap", async () => {
  const { Rates } = await loadExample('docs/production.md', 'settings');
  expect(await new Rates({ isDown: true }).load()).toBe(1);
  const isolation = 'serializable';
  expect(await crossTransfers({ isolation })).toEqual({ retried: ['40001'], ...BOTH_MADE });
  onTestFinished(limitRetries({ attempts: 1 }));
  expect(await crossTransfers({ isolation })).toEqual({
    retried: [],
    failed: 1,
    cents: [900, 1100],
  });
});

test('under `@Transactional`, SQL through a forked manager is committed at once, and a retry repeats it', async () => {
  const change = (code) =>
    `import { Transactional } from '@mikro-orm/postgresql'; ${code}`
      .replace('async transfer', '@Transactional() async transfer')
      .replace('this.em.transactional(', '((work) => work(this.em))(');
  await server.query(`
    create sequence credits;
    create function refuse() returns trigger language plpgsql as $$ begin
      if nextval('credits') = 1 then raise exception 'refused' using errcode = '40001'; end if;
      return new;
    end $$;
    create trigger refuse before update on accounts for each row
      when (new.cents > old.cents) execute function refuse();`);
  onTestFinished(() => server.query('drop function refuse cascade'));
  expect((await crossTransfers({ change })).cents).toEqual([900, 1000]);
  await server.query('alter sequence credits restart');
  expect(await crossTransfers({})).toEqual({ retried: ['40001'], ...BOTH_MADE });
});
