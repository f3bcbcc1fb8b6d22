// What the manual warns of, with the library that each warning names.
import { errAsync } from 'neverthrow';
import { applyRules, guard, Rescue, Retry } from 'rescata';
import { DataTypes, Model, Sequelize, UniqueConstraintError } from 'sequelize';
import ts from 'typescript';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { computed, reactive } from 'vue';
import { mongoServer } from './clients/mongo-server.js';
import { postgresServer } from './clients/servers.js';
import { load, loadExample } from './load-example.js';

class AppError extends Error {}

describe('Sequelize', () => {
  async function connect() {
    const server = await postgresServer();
    const sequelize = new Sequelize(server.url, { logging: false, pool: { max: 1 } });
    onTestFinished(() => sequelize.close().then(server.close));
    return { server, sequelize };
  }

  test("the manual's retried transaction loses its UPDATE unless it loads the instance", async () => {
    const { server, sequelize } = await connect();
    const { Checkout, Order } = await loadExample('docs/limits.md', 'sequelize');
    await Order.init({ paid: DataTypes.BOOLEAN }, { sequelize }).sync();
    const checkout = new Checkout(sequelize, (transaction) =>
      sequelize.query('delete from t where not keep', { transaction }),
    );

    async function outcomeOf(pay) {
      const order = await Order.create({ paid: false });
      await server.reset(1);
      await pay(order);
      return { billed: (await server.rows()).length === 1, paid: (await order.reload()).paid };
    }
    expect(await outcomeOf((each) => checkout.wrong(each))).toEqual({ billed: true, paid: false });
    expect(await outcomeOf(({ id }) => checkout.right(id))).toEqual({ billed: true, paid: true });
  });

  test('a class-wide `as` makes `findOrCreate` lose a race, and one with `only` does not', async () => {
    const { sequelize } = await connect();
    class Tag extends Model {}
    const name = { type: DataTypes.STRING, unique: true };
    await Tag.init({ name }, { sequelize, timestamps: false }).sync();
    // The other call's row arrives between this one's SELECT and its INSERT.
    Tag.beforeCreate((tag, { transaction }) =>
      sequelize.query('insert into "Tags" (name) values (?)', {
        replacements: [tag.name],
        transaction,
      }),
    );
    const race = (name) =>
      sequelize.transaction((transaction) => Tag.findOrCreate({ where: { name }, transaction }));
    const translating = {
      static: true,
      inherited: true,
      helpers: true,
      in: UniqueConstraintError,
      as: AppError,
    };

    const remove = applyRules(Tag, Rescue(translating));
    await expect(race('wrong')).rejects.toBeInstanceOf(AppError);
    remove();
    applyRules(Tag, Rescue({ ...translating, only: 'findOrCreate' }));
    expect(await race('right')).toMatchObject([{ name: 'right' }, false]);
  });
});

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

test("neverthrow's ResultAsync is retried when awaited, but not through `map` or `match`", async () => {
  async function runsUnder(use) {
    let runs = 0;
    const retry = Retry({ until: (result) => result.isOk() });
    await use(guard(() => errAsync(++runs), retry)());
    return runs;
  }
  expect(await runsUnder((result) => result)).toBe(3);
  expect(await runsUnder((result) => result.map(String))).toBe(1);
  expect(await runsUnder((result) => result.match(String, String))).toBe(1);
});

test('Vue sees what a method changes in `guard(reactive(x))`, but not in the reverse', () => {
  function countSeenIn(wrap) {
    const store = wrap({
      count: 0,
      add() {
        this.count++;
      },
    });
    const seen = computed(() => store.count);
    expect(seen.value).toBe(0);
    store.add();
    return seen.value;
  }
  expect(countSeenIn((store) => guard(reactive(store), Retry()))).toBe(1);
  expect(countSeenIn((store) => reactive(guard(store, Retry())))).toBe(0);
});

test('where `async` is compiled away, an aborted signal throws at once', async () => {
  const source = `import { Retry } from 'rescata';
    export class Feed { @Retry({ signal: AbortSignal.abort('left') }) async load() {} }`;
  async function feedFor(target) {
    const compilerOptions = { target, module: 'ESNext', experimentalDecorators: true };
    const { Feed } = await load(ts.transpileModule(source, { compilerOptions }).outputText);
    return new Feed();
  }
  const [lowered, native] = [await feedFor('ES2016'), await feedFor('ES2022')];
  expect(() => lowered.load()).toThrow('left');
  await expect(native.load()).rejects.toBe('left');
});
