// Nothing is started, changed or repeated that the caller did not ask for.
import { assert } from 'chai';
import { Ensure, guard, Report, Rescue, Retry } from 'rescata';
import { test } from 'vitest';
import { Base, Other, raise, rejectionOf, rescued, sleep } from './probes.js';

/** A method whose result runs `work` each time that its `then` is called. */
function lazyMethod(work, members = {}) {
  const counts = { calls: 0, runs: 0 };
  function method() {
    const call = ++counts.calls;
    return {
      call,
      where() {
        return this;
      },
      then: (...handlers) =>
        new Promise((resolve) => resolve(work(++counts.runs, call))).then(...handlers),
      ...members,
    };
  }
  return [method, counts];
}

const failLater = () => sleep().then(() => raise(new Base()));

/** A promise class that starts its work at the first `then`. */
class Deferred extends Promise {
  static get [Symbol.species]() {
    return Promise;
  }
  #work;
  #started;
  constructor(work) {
    super((resolve) => resolve());
    this.#work = work;
  }
  then(...handlers) {
    return (this.#started ??= this.#work()).then(...handlers);
  }
  json() {
    return this.then(JSON.parse);
  }
}

test('a Promise subclass that overrides `then`, or a promise with its own, is not started', async () => {
  const work = () => assert.fail('started');
  const own = () => Object.assign(Promise.resolve(), { then: work });
  for (const method of [() => new Deferred(work), own]) guard(method, Report(work), Ensure(work))();
  await sleep();
  assert.instanceOf(guard(() => new Deferred(work), Report(work))(), Deferred);
});

test('a class is taken for a promise library only if it has its own `resolve` and `all`', () => {
  const startedUnder = (statics) => {
    let isStarted = false;
    class Thenable {
      then() {
        isStarted = true;
        return {};
      }
    }
    Object.assign(Thenable, statics);
    guard(() => new Thenable(), Rescue(rescued))();
    return isStarted;
  };
  const [resolve, all] = [() => {}, () => {}];
  assert.deepEqual([{ resolve }, { all }, { resolve, all }].map(startedUnder), [
    false,
    false,
    true,
  ]);
});

test('if the caller has only awaited, a retry calls the method, and the view shows that attempt', async () => {
  const [method, counts] = lazyMethod((run, call) => (run < 3 ? failLater() : call));
  const result = guard(method, Retry())();
  assert.deepEqual([result.constructor, result.missing], [Object, undefined]);
  assert.deepEqual([await result, result.call, counts], [3, 3, { calls: 3, runs: 3 }]);
});

test("asking for its type does not make it the caller's own", async () => {
  const [method, counts] = lazyMethod(failLater, { [Symbol.toStringTag]: 'Query' });
  const result = guard(method, Retry())();
  assert.strictEqual(Object.prototype.toString.call(result), '[object Query]');
  await rejectionOf(result);
  assert.strictEqual(counts.calls, 3);
});

test('a retry may give a plain result in place of a thenable', async () => {
  const [method] = lazyMethod(failLater);
  const promise = () => Object.assign(failLater(), { label: 'first' });
  for (const first of [method, promise]) {
    const results = [first(), 'plain'];
    const result = guard(() => results.shift(), Retry())();
    assert.deepEqual([await result, 'then' in result], ['plain', true]);
  }
});

test('once the caller has used a member in any way, a retry asks that very object', async () => {
  for (const use of [
    (query) => query.where(),
    (query) => query.call,
    (query) => (query.limit = 1),
    (query) => delete query.call,
    (query) => Object.defineProperty(query, 'limit', { value: 1 }),
  ]) {
    const [method, counts] = lazyMethod(failLater);
    const query = guard(method, Retry())();
    use(query);
    assert.instanceOf(await rejectionOf(query), Base);
    assert.deepEqual(counts, { calls: 1, runs: 3 });
  }
});

test("it asks a clone where there is one that can be awaited, unless the builder is Knex's", async () => {
  const clone = () => ({ then: (resolve) => resolve('clone') });
  for (const [members, expected] of [
    [{ clone }, 'clone'],
    [{ clone, toSQL() {} }, 'clone'],
    [{ clone, toSQL() {}, emit() {} }, 'itself'],
    [{ clone: () => ({}) }, 'itself'],
    [{ clone: () => raise(new Other()) }, 'itself'],
  ]) {
    const [method] = lazyMethod((run) => (run === 1 ? failLater() : 'itself'), members);
    assert.strictEqual(await guard(method, Retry())().where(), expected);
  }
});

test('retrying ends when the same error, or a refusal to run twice, comes back', async () => {
  const error = new Base();
  const real = () => sleep().then(() => raise(error));
  for (const again of [real, () => raise(new Other('already run'))]) {
    const [method, counts] = lazyMethod((run) => (run === 1 ? real() : again()));
    assert.strictEqual(await rejectionOf(guard(method, Retry({ attempts: 9 }))().where()), error);
    assert.strictEqual(counts.runs, 2);
  }
});

test('under `until`, it ends when the same object comes back, but not an equal primitive', async () => {
  for (const [result, runs] of [
    [{}, 2],
    ['busy', 4],
  ]) {
    const [method, counts] = lazyMethod(() => result);
    const run = guard(method, Retry({ attempts: 4, until: () => false }));
    assert.deepEqual([await run().where(), counts.runs], [result, runs]);
  }
});

test('an error that is thrown and then returned is two answers', async () => {
  const error = new Base();
  const [method] = lazyMethod((run) => (run === 1 ? raise(error) : error));
  assert.strictEqual(await guard(method, Retry())().where(), error);
});

test('a use while an attempt is under way ends the retrying, and a cancel does so for good', async () => {
  const [method, counts] = lazyMethod(failLater);
  const query = guard(method, Retry())();
  const outcome = rejectionOf(query);
  query.where();
  await outcome;
  assert.strictEqual(counts.runs, 1);

  for (const name of ['cancel', 'abort', 'kill']) {
    const done = Promise.resolve();
    const [method, counts] = lazyMethod(failLater, { [name]: () => done });
    const query = guard(method, Retry())();
    assert.strictEqual(query[name](), done);
    await rejectionOf(query.where());
    assert.strictEqual(counts.runs, 1);
  }
});

test('a cancel during a wait ends it, and the caller is told the last error', async () => {
  let calls = 0;
  const lazy = lazyMethod(
    () => {
      calls++;
      raise(new Base());
    },
    { cancel() {} },
  )[0];
  const eager = () => {
    calls++;
    return Object.assign(Promise.reject(new Base()), { cancel() {} });
  };
  for (const method of [lazy, eager]) {
    const result = guard(method, Retry({ delay: 3_600_000 }))();
    const outcome = rejectionOf(result);
    await sleep();
    result.cancel();
    assert.instanceOf(await outcome, Base);
  }
  assert.strictEqual(calls, 2);
});

test('a promise whose own member the caller has used is not retried', async () => {
  let calls = 0;
  const failing = () => {
    calls++;
    return failLater();
  };
  const eager = () => {
    const response = failing();
    return Object.assign(response, { json: () => response.then(JSON.parse) });
  };
  for (const method of [eager, () => new Deferred(failing)]) {
    const log = [];
    const run = guard(
      method,
      Retry({ before: () => log.push('before') }),
      Report(() => log.push('reported')),
      Rescue(rescued),
    );
    assert.instanceOf(await rejectionOf(run().json()), Base);
    const touched = run();
    void touched.json;
    assert.strictEqual(await touched, 'rescued');
    assert.deepEqual(log, ['reported', 'reported']);
  }
  assert.strictEqual(calls, 4);
});

test("a promise's view shows the current attempt", async () => {
  let calls = 0;
  const method = () => Object.assign(++calls < 3 ? failLater() : sleep(), { call: calls });
  const promise = guard(method, Retry())();
  await promise.finally(() => {});
  assert.strictEqual(promise.call, 3);
});

test('an answer that the object remembers goes through the rules once, until it is used anew', async () => {
  const log = [];
  const run = guard(
    () => new Deferred(failLater),
    Rescue(() => log.push('rescued')),
    Ensure(() => log.push('ensured')),
  );
  const result = run();
  assert.deepEqual([...(await Promise.all([result, result])), await result], [1, 1, 1]);
  assert.deepEqual(log, ['rescued', 'ensured']);
  void result.json;
  assert.strictEqual(await result, 3);
});

test('each later execution has attempts of its own, and heeds the signal', async () => {
  const controller = new AbortController();
  const [method, counts] = lazyMethod(failLater);
  const query = guard(
    method,
    Retry({ signal: controller.signal }),
    Rescue({ in: Base, with: (_error, call) => call.attempts }),
  )();
  assert.deepEqual([await query, await query, counts], [3, 3, { calls: 3, runs: 6 }]);
  controller.abort('stop');
  assert.deepEqual([await rejectionOf(query), counts.runs], ['stop', 7]);
});

test('a `then` that throws is a failure like any other', async () => {
  assert.strictEqual(
    await guard(() => ({ then: () => raise(new Base()) }), Rescue(rescued))(),
    'rescued',
  );
});

test('a second `execute()` that throws at once does not replace the real error', async () => {
  const error = new Base();
  for (const work of [() => sleep().then(() => raise(error)), () => Promise.reject(error)]) {
    let executions = 0;
    const execute = () => (++executions > 1 ? raise(new Other('already executed')) : work());
    const query = guard(lazyMethod(failLater, { execute })[0], Retry())();
    assert.deepEqual([(await rejectionOf(query.execute())) === error, executions], [true, 2]);
  }
});

test("what a clone's `execute()` throws at once is an error of its own", async () => {
  const error = new Other();
  const clone = lazyMethod(failLater, { execute: () => raise(error) })[0];
  const query = guard(lazyMethod(failLater, { execute: failLater, clone })[0], Retry())();
  assert.strictEqual(await rejectionOf(query.execute()), error);
});
