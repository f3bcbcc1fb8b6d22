import { assert } from 'chai';
import { Ensure, guard, Report, Rescue, Retry } from 'rescata';
import { test } from 'vitest';
import { Base, fail, Other, raise, rejectionOf, rescued, sleep } from './probes.js';

const rescue = Rescue({ in: Base, with: () => 'rescued' });

/** A query builder: nothing runs until `then` is called, and each call runs it again. */
class Query {
  #filters;
  #execute;
  label = 'query';
  constructor(execute, filters = []) {
    this.#execute = execute;
    this.#filters = filters;
  }
  where(filter) {
    this.#filters.push(filter);
    return this;
  }
  limit(count) {
    this.#filters.push(count);
  }
  also(filter) {
    return new Query(this.#execute, [...this.#filters, filter]);
  }
  text() {
    return this.#filters.join();
  }
  async exec() {
    return this.#execute(this.#filters.join());
  }
  then(...handlers) {
    return this.exec().then(...handlers);
  }
  catch(handler) {
    return this.exec().catch(handler);
  }
  finally(handler) {
    return this.exec().finally(handler);
  }
}

class Task extends Promise {
  #cancelled = false;
  cancel() {
    this.#cancelled = true;
    return this;
  }
  get cancelled() {
    return this.#cancelled;
  }
}

test('a result that only looks like a promise, or will not say, comes back as it is', () => {
  const strict = new Proxy({}, { get: () => raise(new Other()) });
  for (const result of [{ then: 1 }, { catch() {} }, strict, null, () => {}]) {
    assert.isTrue(guard(() => result, rescue)() === result);
    assert.isTrue(
      guard(
        () => result,
        Ensure(() => {}),
      )() === result,
    );
  }
});

test('a promise is followed at once, without being awaited', async () => {
  const outcomes = [];
  const run = guard(
    () => Promise.reject(new Base()),
    rescue,
    Ensure((_self, call) => outcomes.push(call.outcome)),
  );
  const promise = run();
  await sleep();
  assert.deepEqual(outcomes, ['rescued']);
  assert.strictEqual(await Promise.prototype.then.call(promise), 'rescued');
});

test("a promise's extra members stay reachable and live", async () => {
  const key = Symbol();
  const original = Object.assign(Promise.reject(new Base()), {
    child: { pid: 1 },
    [key]: 1,
    kill: (signal) => signal,
  });
  const promise = guard(() => original, rescue)();
  assert.instanceOf(promise, Promise);
  assert.strictEqual(promise.child, original.child);
  assert.deepEqual([promise[key], promise.kill('TERM')], [1, 'TERM']);
  promise.note = 'written';
  assert.strictEqual(original.note, 'written');
  assert.deepEqual(
    [await promise, await promise.catch(() => 'caught'), await promise.finally(() => {})],
    Array(3).fill('rescued'),
  );
});

test('a promise subclass keeps its class and its #private state', async () => {
  const original = Task.reject(new Base());
  const promise = guard(
    () => original,
    rescue,
    Ensure(() => {}),
  )();
  assert.instanceOf(promise, Task);
  assert.strictEqual(promise.constructor, Task);
  assert.strictEqual(promise.cancel(), promise);
  assert.deepEqual([original.cancelled, promise.cancelled, await promise], [true, true, 'rescued']);
});

test('a member that returns a promise of its own passes on its result and its error', async () => {
  const error = new Other();
  const request = (response) => Object.assign(response, { json: () => response.then(JSON.parse) });
  assert.deepEqual(await guard(request, rescue)(Promise.resolve('[1]')).json(), [1]);
  assert.strictEqual(
    await rejectionOf(guard(request, rescue)(Promise.reject(error)).json()),
    error,
  );
});

test('a lazy thenable starts each time it is awaited, and its rules apply then', async () => {
  const log = [];
  @rescue
  @Ensure((_self, call) => log.push(call.outcome))
  class Repository {
    @Ensure(() => log.push('member'))
    all() {
      return new Query((text) => {
        log.push(text);
        raise(new Base());
      });
    }
  }
  const query = new Repository().all();
  assert.instanceOf(query, Query);
  assert.strictEqual(query.where('a'), query);
  assert.deepEqual([query.where('b').text(), query.label], ['a,b', 'query']);
  await sleep();
  assert.deepEqual(log, []);
  assert.deepEqual([await query, query.text(), await query], ['rescued', 'a,b', 'rescued']);
  assert.deepEqual(log, ['a,b', 'member', 'rescued', 'a,b']);
});

test('the rules apply through catch, finally, a derived builder and a method that runs it', async () => {
  const all = guard(() => new Query(() => raise(new Base())), rescue);
  const results = [
    all().catch(() => 'caught'),
    all().finally(() => {}),
    all().also('a').where('b'),
    all().exec(),
  ];
  assert.deepEqual(await Promise.all(results), Array(4).fill('rescued'));
});

test('a builder changed after it ran runs again, but its ensurers do not', async () => {
  let ensured = 0;
  const query = guard(
    () => new Query((text) => text),
    Ensure(() => ensured++),
  )();
  assert.deepEqual(
    [await query.where('a'), await query.where('b'), await query.also('c'), ensured],
    ['a', 'a,b', 'a,b,c', 1],
  );
});

test('a retry runs the builder that the caller chained on, in the way that the caller ran it', async () => {
  for (const [end, expected] of [
    [(query) => query, Array(3).fill('a,5')],
    [(query) => query.also('b').where('c'), Array(3).fill('a,5,b,c')],
    [(query) => query.exec(), Array(3).fill('a,5')],
  ]) {
    const executed = [];
    const execute = (text) => {
      executed.push(text);
      raise(new Base());
    };
    const query = guard(() => new Query(execute), Retry())().where('a');
    query.limit(5);
    assert.instanceOf(await rejectionOf(end(query)), Base);
    assert.deepEqual(executed, expected);
  }
});

test("a rescuer's lazy thenable is not started either", async () => {
  const log = [];
  const run = guard(
    () => raise(new Base()),
    Rescue(() => new Query((text) => log.push(text))),
    Ensure(() => log.push('ensured')),
  );
  const query = run().where('a');
  await sleep();
  assert.deepEqual(log, []);
  await query;
  await query.where('b');
  assert.deepEqual(log, ['a', 'ensured', 'a,b']);
});

test('a bare thenable works, as an object or as a function', async () => {
  const then = (_resolve, reject) => void reject(new Base());
  for (const thenable of [{ then }, Object.freeze({ then }), Object.assign(() => {}, { then })]) {
    assert.strictEqual(await guard(() => thenable, rescue)(), 'rescued');
  }
});

const lazyOf = (work, members?) => ({
  then: (...handlers) =>
    sleep()
      .then(work)
      .then(...handlers),
  ...members,
});

test("a native promise's extra member may begin with an underscore", () => {
  const run = guard(() => Object.assign(sleep(), { _id: 7 }), Rescue(rescued));
  assert.strictEqual(run()._id, 7);
});

test("a builder's `finally` counts as awaiting it", async () => {
  let calls = 0;
  const run = guard(() => {
    calls++;
    return lazyOf(fail, { finally() {} });
  }, Retry());
  await rejectionOf(run().finally(() => {}));
  assert.strictEqual(calls, 3);
});

test('a builder that is asked again may give one object after another to `until`', async () => {
  let runs = 0;
  const query = guard(
    () => lazyOf(() => ({ run: ++runs }), { label: 1 }),
    Retry({ until: () => false }),
  )();
  assert.deepEqual([query.label, await query], [1, { run: 3 }]);
});

test('once retrying has stopped, no function of the rule is asked', async () => {
  const run = guard(() => lazyOf(fail, { cancel() {} }), Retry({ when: () => raise(new Other()) }));
  const query = run();
  query.cancel();
  assert.instanceOf(await rejectionOf(query), Base);
});

test('the promise that a builder makes is followed at once', async () => {
  let ensured = 0;
  const run = guard(
    () => lazyOf(fail, { exec: async () => 1 }),
    Ensure(() => ensured++),
  );
  run().exec();
  await sleep();
  assert.strictEqual(ensured, 1);
});

test('the ensurers run even if a later execution has met the same error first', async () => {
  const [error, waits] = [new Base(), [20, 0]];
  let ensured = 0;
  const work = () => sleep(waits.shift()).then(() => raise(error));
  const query = guard(
    () => lazyOf(work),
    Ensure(() => ensured++),
  )();
  await Promise.allSettled([query, query]);
  assert.strictEqual(ensured, 1);
});

test("a fallback does not answer a builder's other questions, though the other rules apply", async () => {
  class Counting extends Query {
    count = async () => fail();
    transact = () => lazyOf(fail);
    clone = () => lazyOf(fail);
  }
  const log = [];
  const rules = [Report(() => log.push('reported')), Ensure(() => log.push('ensured'))];
  const all = (rule) => guard(() => new Counting(fail), rule, ...rules)();
  for (const use of [(query) => query.count(), (query) => query.transact()]) {
    assert.instanceOf(await rejectionOf(use(all(rescue))), Base);
    assert.instanceOf(await rejectionOf(use(all(Rescue({ as: Other })))), Other);
  }
  assert.deepEqual(log, Array(4).fill(['reported', 'ensured']).flat());
  assert.strictEqual(await all(rescue).clone(), 'rescued');
});

test('a fallback answers every documented synonym of awaiting', async () => {
  for (const name of ['exec', 'execute', 'getResult', 'getResultList']) {
    const query = guard(() => lazyOf(fail, { [name]: async () => fail() }), rescue)();
    assert.strictEqual(await query[name](), 'rescued');
  }
});

test('a builder that is a literal is of the same class as one with the same members', async () => {
  const builder = () => lazyOf(fail, { where: builder, count: () => lazyOf(fail) });
  assert.strictEqual(await guard(builder, rescue)().where(), 'rescued');
  assert.instanceOf(await rejectionOf(guard(builder, rescue)().count()), Base);
});

test('a clone that fails at once is retried, and the caller is told the last error', async () => {
  const errors = [];
  const failAtOnce = () => Promise.reject(errors[errors.push(new Base()) - 1]);
  const clone = () => ({ then: (...handlers) => failAtOnce().then(...handlers) });
  const query = guard(() => lazyOf(failAtOnce, { clone, label: 1 }), Retry({ attempts: 4 }))();
  assert.deepEqual([query.label, errors.indexOf(await rejectionOf(query))], [1, 3]);
});
