import { guard, Rescue, Retry } from 'rescata';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { mongoServer } from './clients/mongo-server.js';

class AppError extends Error {}

describe('MongoDB', () => {
  let server;
  beforeAll(async () => {
    server = await mongoServer();
    return server.close;
  });

  /** How often `withTransaction` runs its callback. It would go on for minutes, so five is enough. */
  async function runsOf(work) {
    await server.reset(0);
    let runs = 0;
    const session = await server.connection.startSession();
    onTestFinished(() => session.endSession());
    const outcome = await session
      .withTransaction(async () => {
        if (++runs === 5) throw new Error('still looping');
        await work(session, runs);
      })
      .then(() => 'committed', String);
    return [runs, outcome];
  }

  test('a duplicate key that is rescued makes `withTransaction` loop, and an upsert does not', async () => {
    const { collection } = server.T;
    const insert = (session) => collection.insertOne({ _id: 1 }, { session });
    const upsert = (session) =>
      collection.updateOne({ _id: 1 }, { $set: { keep: true } }, { session, upsert: true });
    const ignoring = guard(insert, Rescue({ in: { code: 11000 }, with: () => {} }));
    expect(await runsOf(ignoring)).toEqual([5, 'Error: still looping']);
    expect(await runsOf(upsert)).toEqual([1, 'committed']);
  });

  /** In the first run, someone else changes the row after the transaction has read it. */
  async function conflict(session, run) {
    const { collection } = server.T;
    await collection.findOne({ _id: 1 }, { session });
    if (run === 1) await collection.updateOne({ _id: 1 }, { $set: { by: 'other' } });
    await collection.updateOne({ _id: 1 }, { $set: { by: 'us' } }, { session });
  }

  test('a catch-all `as` hides a conflict from `withTransaction`, and one with `in` does not', async () => {
    const translating = (options) => guard(conflict, Rescue({ ...options, as: AppError }));
    expect(await runsOf(translating({}))).toEqual([1, expect.stringMatching(/write conflict/i)]);
    expect(await runsOf(translating({ in: { code: 11000 } }))).toEqual([2, 'committed']);
  });

  test('`errorLabels` is matched by `when`, and never by a shape', async () => {
    const label = 'TransientTransactionError';
    const translating = (options) => guard(conflict, Rescue({ ...options, as: AppError }));
    for (const errorLabels of [label, [label], new RegExp(label)]) {
      expect(await runsOf(translating({ in: { errorLabels } }))).toEqual([2, 'committed']);
    }
    const [runs] = await runsOf(
      translating({ when: (error) => error.errorLabels.includes(label) }),
    );
    expect(runs).toBe(1);
  });

  test("a cursor's error meets no rule", async () => {
    await server.reset(1);
    const all = guard(
      () => server.T.collection.find({}),
      Retry(),
      Rescue(() => []),
    );
    await expect(all().toArray()).rejects.toThrow('failCommand');
    expect(server.log).toHaveLength(1);
  });
});
