import { guard, Rescue, Retry } from 'rescata';
import { expect, onTestFinished, test } from 'vitest';
import { describeClient } from './clients/compare.js';
import { mongoServer } from './clients/mongo-server.js';
import { awaiting, collect, doomed, leaving, neverAwaiting, retried } from './clients/uses.js';

describeClient('Mongoose', mongoServer, ({ T }) => ({ method: () => T.find({ keep: false }) }), {
  ...awaiting((rows) => rows.map?.(({ id }) => id)),
  'never await': neverAwaiting,
  chain: leaving(
    [1, 2],
    retried(async (method) => (await method().deleteMany({ _id: 3 })).deletedCount),
  ),
  clone: retried((method) => method().lean().clone().where('_id', 2)),
  'call a member that runs it': retried((method) => method().lean().exec()),
  'use in a transaction': leaving(
    [1],
    doomed(async (method, { connection }) => {
      const session = await connection.startSession();
      session.startTransaction();
      try {
        const { deletedCount } = await method().session(session).deleteMany();
        await session.commitTransaction();
        return deletedCount;
      } finally {
        await session.endSession();
      }
    }),
  ),
  iterate: (method) => collect(method().lean().cursor()),
});

test('a query that fails twice under `.lean().exec()` is made three times, with one filter', async () => {
  const { T, reset, log, close } = await mongoServer();
  onTestFinished(close);
  const find = guard(
    () => T.find({ keep: true }),
    Retry(),
    Rescue(() => []),
  );
  await reset(2);
  expect(await find().lean().exec()).toEqual([{ _id: 1, keep: true, __v: 0 }]);
  expect(log).toEqual(Array(3).fill('{"keep":true}'));
  await reset(3);
  expect(await find().lean().exec()).toEqual([]);
});
