// Unusual inputs, each of which one line of the source is there for.
import { assert } from 'chai';
import {
  applyRules,
  causedBy,
  Ensure,
  guard,
  InvalidRuleError,
  matching,
  Report,
  Rescuable,
  Rescue,
  Retry,
  subscribe,
} from 'rescata';
import { test } from 'vitest';
import {
  Base,
  consoleErrors,
  fail,
  Other,
  raise,
  rejectionOf,
  rescued,
  sleep,
  takes,
  thrownBy,
} from './probes.js';

const lazyOf = (work, members?) => ({
  then: (...handlers) =>
    sleep()
      .then(work)
      .then(...handlers),
  ...members,
});

test('options may have no prototype', () => {
  assert.strictEqual(
    guard(fail, Rescue(Object.assign(Object.create(null), { with: rescued })))(),
    'rescued',
  );
});

test("a field's descriptor, as Babel's legacy plugin passes one, is refused", () => {
  const refusal = thrownBy(() => Rescue(rescued)({}, 'size', { initializer: () => 1 }));
  assert.include(refusal.message, '@Rescue cannot stand on a field');
});

test('a `cause` of null is no cause', () => {
  assert.isFalse(
    takes({ in: causedBy(matching((thrown) => thrown === null)) }, new Error('', { cause: null })),
  );
});

test('an async `as` is refused in an async call too', async () => {
  const run = guard(async () => fail(), Rescue({ as: async () => new Other() }));
  assert.instanceOf(await rejectionOf(run()), InvalidRuleError);
});

test('where stacks have no frames, a translated error keeps the one that it has', () => {
  const stack = 'Other\n    at undefined';
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  const error = thrownBy(guard(fail, Rescue({ as: () => Object.assign(new Other(), { stack }) })));
  Error.stackTraceLimit = stackTraceLimit;
  assert.strictEqual(error.stack, stack);
});

test("a SuppressedError's two errors can be written to, as the runtime's can", () => {
  const both = thrownBy(guard(fail, Ensure(fail)));
  assert.isTrue(Reflect.set(both, 'error', 1));
});

test('named ensurers all run, and get no arguments', () => {
  const log = [];
  const receiver = { first: (...args) => log.push(args), second: (...args) => log.push(args) };
  guard(() => {}, Ensure('first'), Ensure('second')).call(receiver);
  assert.deepEqual(log, [[], []]);
});

test('a reporter that is named twice hears once, and one that does not match is silent', async () => {
  let reports = 0;
  const reporter = () => reports++;
  const run = guard(fail, Report(reporter), Report(reporter), Report({ in: Other, with: fail }));
  assert.deepEqual([await consoleErrors(() => thrownBy(run)), reports], [[], 1]);
});

test('a sync call does not ask for a delay', () => {
  const run = guard(fail, Retry({ delay: () => raise(new Other()) }));
  assert.instanceOf(thrownBy(run), Base);
});

test('a method that no rule covers tells no listener', () => {
  class Adopted extends Rescuable() {
    run() {
      fail();
    }
  }
  class Spied {
    run() {
      fail();
    }
  }
  const undo = applyRules(Spied, Rescue(rescued));
  const { run } = Spied.prototype;
  Spied.prototype.run = function () {
    return run.call(this);
  };
  undo();
  const events = [];
  const unsubscribe = subscribe((event) => events.push(event));
  for (const type of [Adopted, Spied]) thrownBy(() => new type().run());
  unsubscribe();
  assert.deepEqual(events, []);
});

test('a static field that holds a function is no method', () => {
  class Service {
    static field = fail;
  }
  applyRules(Service, Rescue({ static: true, with: rescued }));
  assert.strictEqual(Service.field, fail);
});

test("an instance that borrows its parent's method gets the parent's class rules", () => {
  @Rescue(rescued)
  class Parent {
    run() {
      fail();
    }
  }
  @Report(() => {})
  class Child extends Parent {}
  assert.strictEqual(Object.assign(new Child(), { run: Parent.prototype.run }).run(), 'rescued');
});

test('a view leaves the methods that every object has uncovered', () => {
  let calls = 0;
  const { hasOwnProperty } = guard(
    { size: 1 },
    Ensure(() => calls++),
  );
  assert.deepEqual([hasOwnProperty('size'), calls], [true, 0]);
});

test('a definition that its object refuses leaves a view as it was', () => {
  const view = guard(Object.freeze({ size: 1 }), Rescue(rescued));
  assert.deepEqual([Reflect.defineProperty(view, 'size', { value: 2 }), view.size], [false, 1]);
});

test("a native promise's extra member may begin with an underscore", () => {
  const run = guard(() => Object.assign(sleep(), { _id: 7 }), Rescue(rescued));
  assert.strictEqual(run()._id, 7);
});

test("a builder's `finally` counts as awaiting it", async () => {
  let calls = 0;
  const run = guard(() => (calls++, lazyOf(fail, { finally() {} })), Retry());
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
