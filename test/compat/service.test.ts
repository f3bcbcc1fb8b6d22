// One service made of the manual's own blocks, as a reader would copy them, through a bad day.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { expect, onTestFinished, test, vi } from 'vitest';
import { serve } from '../node/loopback.js';
import { writeFiles } from '../package/commands.js';
import { codeOf, requestFile } from '../package/examples.js';
import { startService } from '../package/service-process.js';
import { concurrentPostgres } from './clients/concurrent-postgres.js';
import { compileExample } from './load-example.js';
import { output } from './setup.js';

function writeService() {
  /** The block, with `@counted` on its method, as the production page says. */
  const counting = (page, title, label) =>
    `import { counted } from './counts.js';\n${codeOf(page, title)}`.replace(
      '  @Retry(',
      `  @counted('${label}')\n$&`,
    );
  const blocks = {
    request: requestFile,
    payments: counting('docs/http.md', 'payments', 'Payments.charge'),
    breaker: counting('docs/recipes.md', 'breaker', 'Rates.load'),
    transfer: counting('docs/recipes.md', 'transfer', 'Bank.transfer'),
    counts: codeOf('docs/production.md', 'prometheus'),
    shutdown: codeOf('docs/production.md', 'shutdown'),
  };
  const files = Object.entries(blocks).map(([name, code]) => [`${name}.js`, compileExample(code)]);
  return writeFiles(join(output, 'shop'), {
    ...Object.fromEntries(files),
    'shop.js': readFileSync(new URL('fixtures/shop.js', import.meta.url), 'utf8'),
  });
}

/** How the supplier answers each path, given how many requests have come for it. */
const ANSWERS = {
  missing: (response) => response.writeHead(404).end('no such thing'),
  down: (response) => response.writeHead(503).end('down'),
  resting: (response) => response.writeHead(429, { 'retry-after': '3600' }).end('later'),
  flaky(response, count) {
    if (count > 1) response.end('1.08');
    else response.writeHead(503, { 'content-length': 99 }).write('cut', () => response.destroy());
  },
  charge: (response, count) => (count > 1 ? response.end('paid') : response.destroy()),
};

async function startSupplier() {
  const [counts, keys] = [{}, []];
  const url = await serve(({ url, headers }, response) => {
    const name = url.slice(1);
    counts[name] = (counts[name] ?? 0) + 1;
    if (name === 'charge') keys.push(headers['idempotency-key']);
    ANSWERS[name](response, counts[name]);
  });
  return { url, counts, keys };
}

async function startDatabase() {
  const server = await concurrentPostgres();
  onTestFinished(server.close);
  // The trigger refuses the first three credits, as further conflicts would.
  await server.query(`
    alter role postgres set default_transaction_isolation = 'serializable';
    create table account (id int primary key, cents int);
    insert into account values (1, 1000), (2, 1000);
    create sequence credits;
    create function refuse() returns trigger language plpgsql as $$ begin
      if nextval('credits') <= 3 then raise exception 'conflict' using errcode = '40001'; end if;
      return new;
    end $$;
    create trigger refuse before update on account for each row
      when (new.cents > old.cents) execute function refuse();`);
  return server;
}

test('the service meets 404s, an outage, a conflict and a SIGTERM', async () => {
  const [supplier, database] = [await startSupplier(), await startDatabase()];
  const shop = await startService(writeService(), 'shop.js', supplier.url, database.url);
  async function inTurn(count, path) {
    const answers = [];
    while (answers.length < count) answers.push(await shop.get(path));
    return answers;
  }
  const until = (check) => vi.waitFor(check, 30_000);

  // A 404 gets its fallback and no retry, and six in a row do not open the circuit.
  expect(await inTurn(6, '/rate/missing')).toEqual(Array(6).fill('unknown'));
  expect(await shop.get('/pay/missing')).toBe('failed: HTTP 404');

  // This call is told to wait for an hour, and is still waiting at the end.
  const resting = shop.get('/rate/resting');
  await until(() => expect(supplier.counts.resting).toBe(1));

  // A 503 whose body is cut off is retried, and so is a payment whose answer is lost.
  expect([await shop.get('/rate/flaky'), await shop.get('/pay/charge')]).toEqual(['1.08', 'paid']);

  // In an outage the circuit opens after five requests, and each caller gets the fallback.
  expect(await inTurn(3, '/rate/down')).toEqual(Array(3).fill('unavailable'));

  // A transfer is waiting for another transaction when the signal comes, and then conflicts with it.
  const other = new pg.Client(database.url);
  await other.connect();
  await other.query('begin; update account set cents = cents - 1 where id = 1');
  const transfer = shop.get('/transfer/1/2');
  await until(async () => {
    expect(await database.query('select from pg_locks where not granted')).toHaveLength(1);
  });
  shop.child.kill('SIGTERM');
  expect(await shop.nextLine()).toBe('draining');
  await other.query('commit');
  await other.end();
  expect([await transfer, await resting]).toEqual(['committed', 'unavailable']);

  expect(supplier.counts).toEqual({ missing: 7, resting: 1, flaky: 2, charge: 2, down: 5 });
  expect(supplier.keys).toEqual([expect.any(String), supplier.keys[0]]);
  expect(await database.query('select cents from account order by id')).toEqual([
    { cents: 899 },
    { cents: 1100 },
  ]);
  expect(JSON.parse(await shop.nextLine())).toEqual([
    'shop_calls_total{method="Bank.transfer",outcome="returned"} 1',
    'shop_calls_total{method="Payments.charge",outcome="returned"} 1',
    'shop_calls_total{method="Payments.charge",outcome="threw"} 1',
    'shop_calls_total{method="Rates.load",outcome="rescued"} 10',
    'shop_calls_total{method="Rates.load",outcome="returned"} 1',
    'shop_give_ups_total{method="Rates.load",reason="attempts"} 2',
    'shop_give_ups_total{method="Rates.load",reason="unmatched"} 1',
  ]);
  expect(await shop.exited).toEqual([0, null]);
});
