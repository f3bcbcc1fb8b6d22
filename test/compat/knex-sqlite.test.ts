import { setTimeout } from 'node:timers/promises';
import { applyRules, guard, Retry } from 'rescata';
import { expect, onTestFinished, test } from 'vitest';
import { describeClient } from './clients/compare.js';
import { sqliteServer } from './clients/sqlite-server.js';
import { awaiting, leaving, neverAwaiting, retried } from './clients/uses.js';

describeClient(
  'Knex on better-sqlite3',
  sqliteServer,
  ({ db }) => ({ method: () => db('t').del() }),
  {
    ...awaiting(),
    'never await': neverAwaiting,
    chain: leaving(
      [1, 2],
      retried((method) => method().where('id', 3)),
    ),
    clone: retried((method) => method().where('keep', false).clone().where('id', 2)),
    'use in a transaction': leaving(
      [1, 2],
      retried((method, { db }) =>
        db.transaction((each) => method().where('id', 3).transacting(each)),
      ),
    ),
    'call a member that runs it': leaving(
      [1, 2],
      (method) =>
        new Promise((resolve, reject) => {
          const callback = (error, count) => (error ? reject(error) : resolve(count));
          method()
            .where('id', 3)
            .asCallback(callback)
            .catch(() => {});
        }),
    ),
  },
);

function startServer() {
  const server = sqliteServer();
  onTestFinished(server.close);
  server.reset(0);
  return server;
}

/** The first attempt waits for the pool; the next ones fail with no input or output at all. */
async function whileBusy({ db, direct }, query) {
  const connection = await db.client.acquireConnection();
  direct.exec('begin exclusive');
  const freed = setTimeout(20).then(() => db.client.releaseConnection(connection));
  const unlocked = setTimeout(90).then(() => direct.exec('commit'));
  return (await Promise.allSettled([query, freed, unlocked]))[0];
}

const patient = Retry({ in: { code: 'SQLITE_BUSY' }, attempts: 50, delay: 10 });

test('a chained query is retried until the file is free', async () => {
  const server = startServer();
  const query = guard(() => server.db('t'), patient)()
    .where('id', 2)
    .pluck('id');
  expect(await whileBusy(server, query)).toEqual({ status: 'fulfilled', value: [2] });
});

test('a chained query that then meets a duplicate key is told that', async () => {
  const server = startServer();
  const query = guard(() => server.db('t'), patient)().insert({ id: 2 });
  expect((await whileBusy(server, query)).reason.code).toBe('SQLITE_CONSTRAINT_UNIQUE');
});

test('a query is retried after its clone has been run', async () => {
  const { db, direct } = startServer();
  const query = guard(() => db('t'), Retry({ before: () => direct.exec('commit') }))();
  expect(await query.clone().count({ count: '*' })).toEqual([{ count: 3 }]);
  direct.exec('begin exclusive');
  expect(await query.limit(1).pluck('id')).toEqual([1]);
});

test("a method's rule retries a chained query, under a class's rule for other errors", async () => {
  const server = startServer();
  class Rows {}
  Rows.prototype.all = guard(() => server.db('t'), patient);
  applyRules(Rows, Retry({ only: 'all', in: { code: 'ER_LOCK_DEADLOCK' } }));
  const query = new Rows().all().where('id', 2).pluck('id');
  expect(await whileBusy(server, query)).toEqual({ status: 'fulfilled', value: [2] });
});

test('a retried query keeps its timeout and its listeners', async () => {
  const server = startServer();
  server.reset(2);
  const timeouts = [];
  const query = guard(() => server.db('t'), Retry())()
    .del()
    .timeout(5000)
    .on('query', ({ timeout }) => timeouts.push(timeout));
  expect([await query, timeouts]).toEqual([3, [5000, 5000, 5000]]);
});
