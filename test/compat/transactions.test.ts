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
    create table account (id int primary key, cents int);
    create function dawdle() returns trigger language plpgsql as $$ begin
      perform pg_sleep(1); return null;
    end $$;
    create trigger dawdle after update on account for each row execute function dawdle();`);
  return server.close;
});

/** Makes two opposite transfers at once. Gives the codes that were retried, and how many failed. */
async function crossTransfers({ isolation = 'read committed', change, before }) {
  await server.query('truncate account; insert into account values (1, 1000), (2, 1000)');
  await server.query(`alter role postgres set default_transaction_isolation = '${isolation}'`);
  const { Account, Bank } = await loadExample('docs/recipes.md', 'transfer', change);
  const orm = await MikroORM.init({
    clientUrl: server.url,
    entities: [Account],
    ensureDatabase: false,
  });
  onTestFinished(() => orm.close());
  async function transfer(...ids) {
    const em = orm.em.fork();
    await before?.(em, Account);
    return new Bank(em).transfer(...ids);
  }
  let results;
  const retries = await heard('retried', async () => {
    results = await Promise.allSettled([transfer(1, 2), transfer(2, 1)]);
  });
  return {
    retried: [...new Set(retries.map(({ error }) => error.code))],
    failed: results.filter(({ status }) => status === 'rejected').length,
    cents: (await server.query('select cents from account order by cents')).map(
      ({ cents }) => cents,
    ),
  };
}

/** The recipe with no lock, and with plain SQL for its entities. */
const inSql = (code) =>
  code
    .replace(/.*PESSIMISTIC_WRITE.*/, '')
    .replaceAll(
      /\(await em.findOneOrFail\(Account, (\w+)\)\).cents (.)= 100/g,
      "await em.execute('update account set cents = cents $2 100 where id = ?', [$1])",
    );

const BOTH_MADE = { failed: 0, cents: [1000, 1000] };

test('two opposite transfers do not deadlock', async () => {
  expect(await crossTransfers({})).toEqual({ retried: [], ...BOTH_MADE });
});

test('without the lock they do, and the deadlock is retried', async () => {
  expect(await crossTransfers({ change: inSql })).toEqual({ retried: ['40P01'], ...BOTH_MADE });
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

/** The next credit fails, as it would in a conflict. */
async function refuseOneCredit() {
  await server.query(`
    create sequence credits;
    create function refuse() returns trigger language plpgsql as $$ begin
      if nextval('credits') = 1 then raise exception 'refused' using errcode = '40001'; end if;
      return new;
    end $$;
    create trigger refuse before update on account for each row
      when (new.cents > old.cents) execute function refuse();`);
  onTestFinished(() => server.query('drop function refuse cascade; drop sequence credits'));
}

test('under `@Transactional`, SQL through a forked manager is committed at once, and a retry repeats it', async () => {
  const change = (code) =>
    `import { Transactional } from '@mikro-orm/postgresql'; ${inSql(code)}`
      .replace('async transfer', '@Transactional() async transfer')
      .replace('this.em.transactional(', '((work) => work(this.em))(');
  await refuseOneCredit();
  expect((await crossTransfers({ change })).cents).toEqual([900, 1000]);
});

test('a retry starts from fresh entities, though the caller has loaded them, and needs `clear` for that', async () => {
  const before = (em, Account) => em.find(Account, {});
  await refuseOneCredit();
  expect(await crossTransfers({ before })).toEqual({ retried: ['40001'], ...BOTH_MADE });
  await server.query('alter sequence credits restart');
  const change = (code) => code.replace('clear: true', '');
  expect((await crossTransfers({ before, change })).cents).not.toEqual(BOTH_MADE.cents);
});
