import { assert } from 'chai';
import { anything, causedBy, Ensure, guard, InvalidRuleError, Rescue } from 'rescata';
import { test } from 'vitest';
import {
  assertSuppressed,
  Base,
  fail,
  Other,
  raise,
  refuses,
  rejectionOf,
  thrownBy,
} from './probes.js';

const translated = (options, thrown) => thrownBy(() => guard(raise, Rescue(options))(thrown));

test('a class is built from the message, with the thrown value as its cause', async () => {
  const error = new Base('no route');
  class Service {
    @Rescue({ in: Base, as: Other })
    now() {
      raise(error);
    }
    @Rescue({ in: Base, as: Other })
    async later() {
      raise(error);
    }
  }
  for (const made of [
    thrownBy(() => new Service().now()),
    await rejectionOf(new Service().later()),
  ]) {
    assert.instanceOf(made, Other);
    assert.strictEqual(made.message, 'no route');
    assert.strictEqual(made.cause, error);
  }
});

test('a class is handed the cause, and gets it even if it drops its options', () => {
  class Terse extends Error {
    constructor(message, options) {
      super(message);
      this.given = options;
    }
  }
  const value = new Base();
  const made = translated({ as: Terse }, value);
  assert.strictEqual(made.given.cause, value);
  assert.deepEqual(Object.getOwnPropertyDescriptor(made, 'cause'), {
    value,
    writable: true,
    enumerable: false,
    configurable: true,
  });
});

test('a function builds its own error, and a cause that it set stays', () => {
  const error = new Base('inner');
  const made = translated(
    { as: (caught, call) => new Other(`${call.name}: ${caught.message}`) },
    error,
  );
  assert.strictEqual(made.message, 'raise: inner');
  assert.strictEqual(made.cause, error);
  assert.strictEqual(translated({ as: () => new Other('', { cause: 'own' }) }, error).cause, 'own');
});

test("under causedBy the message is the inner error's and the cause is the outer error", () => {
  const outer = new Error('outer', { cause: new Base('inner') });
  const made = translated({ in: causedBy(Base), as: Other }, outer);
  assert.strictEqual(made.message, 'inner');
  assert.strictEqual(made.cause, outer);
});

test('an error that is unwrapped rather than made is not written to', () => {
  const inner = new Base();
  const before = Object.getOwnPropertyDescriptors(inner);
  assert.strictEqual(
    translated({ in: causedBy(Base), as: (error) => error }, new Error('', { cause: inner })),
    inner,
  );
  assert.strictEqual(translated({ as: (error) => error }, inner), inner);
  assert.deepEqual(Object.getOwnPropertyDescriptors(inner), before);
});

test('a thrown string becomes the message, and other odd values leave it empty', () => {
  assert.strictEqual(translated({ in: anything, as: Other }, 'boom').message, 'boom');
  assert.strictEqual(translated({ in: anything, as: () => new Other() }, 'boom').cause, 'boom');
  for (const thrown of [
    undefined,
    null,
    7,
    Object.create(null),
    { message: Symbol() },
    { message: Object.create(null) },
  ]) {
    const made = translated({ in: anything, as: Other }, thrown);
    assert.instanceOf(made, Other);
    assert.strictEqual(made.message, '');
    assert.strictEqual(made.cause, thrown);
  }
});

test('a frozen translation is thrown as it is', () => {
  const frozen = Object.freeze(new Other());
  assert.strictEqual(translated({ as: () => frozen }, new Base()), frozen);
});

test('a translation that fails keeps the error it was handling', () => {
  const [error, failure] = [new Base(), new Other()];
  assertSuppressed(translated({ as: () => raise(failure) }, error), failure, error);
  const refusal = refuses(
    () => guard(raise, Rescue({ as: () => 'text' }))(error),
    `raise: "as" of @Rescue must return an error, not 'text'`,
  );
  assert.strictEqual(refusal.cause, error);
});

test('a translated call counts as one that threw', () => {
  const outcomes = [];
  const run = guard(
    raise,
    Rescue({ as: Other }),
    Ensure((_self, call) => outcomes.push(call.outcome)),
  );
  assert.instanceOf(
    thrownBy(() => run(new Base())),
    Other,
  );
  assert.deepEqual(outcomes, ['threw']);
});

test("`as` may be a method's name, and class rules leave that method alone", () => {
  @Rescue({ in: Base, as: 'toPublic' })
  class Service {
    prefix = 'public';
    run() {
      raise(new Base('inner'));
    }
    toPublic(error, call) {
      return error ? new Other(`${this.prefix} ${call.name} ${error.message}`) : raise(new Base());
    }
  }
  const error = thrownBy(() => new Service().run());
  assert.instanceOf(error, Other);
  assert.deepEqual([error.message, error.cause.message], ['public run inner', 'inner']);
  assert.instanceOf(
    thrownBy(() => new Service().toPublic()),
    Base,
  );
});

test('an error without a stack is left without one', () => {
  const made = Object.assign(new Other(), { stack: undefined });
  assert.isUndefined(translated({ as: () => made }, new Base()).stack);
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

test("one error object for all calls never shows a caller another call's cause", () => {
  const denied = new Other();
  const run = guard(raise, Rescue({ as: () => denied }));
  const errors = [new Base(), new Base(), new Base()];
  const causes = errors.map((error) => thrownBy(() => run(error)).cause);
  assert.deepEqual([causes[0] === errors[0], ...causes.slice(1)], [true, undefined, undefined]);
  assert.notProperty(denied, 'cause');

  denied.cause = 'its own';
  assert.strictEqual(thrownBy(() => run(new Base())).cause, 'its own');
});

test('an error class written as a plain function is constructed, and leaves the receiver as it was', () => {
  function Bare(message) {
    this.name = 'Bare';
    this.message = message;
  }
  let calls = 0;
  function WithMethod(message) {
    calls++;
    Bare.call(this, message);
  }
  WithMethod.prototype.describe = () => 'an error';
  function WithParent(message) {
    WithMethod.call(this, message);
  }
  Object.setPrototypeOf(WithParent.prototype, WithMethod.prototype);

  for (const as of [Bare, WithMethod, WithParent]) {
    const receiver = { name: 'users', size: NaN };
    const error = thrownBy(() => guard(raise, Rescue({ as })).call(receiver, new Base('lost')));
    assert.instanceOf(error, as);
    assert.deepEqual([error.message, receiver], ['lost', { name: 'users', size: NaN }]);
  }
  assert.strictEqual(calls, 2);
});

test('a class written as a plain function may set just a name or a message of its own', () => {
  for (const [own, inherited] of [
    ['name', 'message'],
    ['message', 'name'],
  ]) {
    function Bare() {
      this[own] = 'own';
    }
    Bare.prototype[inherited] = 'inherited';
    const receiver = {};
    assert.instanceOf(
      thrownBy(() => guard(fail, Rescue({ as: Bare })).call(receiver)),
      Bare,
    );
    assert.deepEqual(receiver, {});
  }
});

test('a plain function that notes a message on the receiver and returns an error runs once', () => {
  const receiver = { failures: 0 };
  function note(error) {
    Object.assign(this, { message: error.message, failures: this.failures + 1 });
    return new Other();
  }
  thrownBy(() => guard(raise, Rescue({ as: note })).call(receiver, new Base('lost')));
  assert.deepEqual(receiver, { failures: 1, message: 'lost' });
});

test('a plain function that makes the error keeps what it wrote on the receiver', () => {
  const receiver = { failures: 0 };
  function count() {
    this.failures++;
    return new Other();
  }
  assert.instanceOf(
    thrownBy(() => guard(fail, Rescue({ as: count })).call(receiver)),
    Other,
  );
  assert.strictEqual(receiver.failures, 1);

  const refusal = thrownBy(() => guard(fail, Rescue({ as: function () {} })).call(receiver));
  assert.include(refusal.message, '"as" of @Rescue must return an error, not undefined');
});

test('a function that forgets its `return` is told that it returned nothing', () => {
  const messageOf = (as, self) => thrownBy(() => guard(fail, Rescue({ as })).call(self)).message;
  const receiver = { failures: 0 };
  function count() {
    this.failures++;
  }
  function note(error) {
    this.message = error.message;
  }
  assert.include(
    messageOf(() => {}, receiver),
    'it returned nothing',
  );
  assert.include(messageOf(count, receiver), 'it returned nothing');
  assert.deepEqual(receiver, { failures: 1 });
  assert.include(messageOf(note, receiver), 'it returned nothing');
});

test('an error that the thrown one holds, in any property, is thrown unchanged', () => {
  const { revoke, proxy } = Proxy.revocable({}, {});
  revoke();
  const holding = (members) => Object.assign(new Base(), members);
  for (const wrap of [
    (original) => holding({ original }),
    (inner) => holding({ errors: [new Base(), inner] }),
    (error) => holding({ response: { body: { error } } }),
    (original) => holding({ parent: holding({ original }) }),
    (inner) => holding({ cause: { [Symbol()]: inner } }),
    (original) => holding({ proxy, original }),
    (suppressed) => thrownBy(() => guard(raise, Ensure(fail))(suppressed)),
  ]) {
    const inner = new Other();
    const before = [Reflect.ownKeys(inner), inner.stack];
    assert.strictEqual(translated({ as: () => inner }, wrap(inner)), inner);
    assert.deepEqual([Reflect.ownKeys(inner), inner.stack], before);
  }
});

test('an error that holds an endless amount of data is translated', () => {
  const endless = () =>
    new Proxy(
      { next: 0 },
      { getOwnPropertyDescriptor: () => ({ value: endless(), configurable: true }) },
    );
  const error = Object.assign(new Base(), { body: endless() });
  for (const as of [Other, () => new Other()]) {
    assert.isTrue(translated({ as }, error).cause === error);
  }
});

test('an error that refuses to be read or written is still thrown, and the ensurers run', () => {
  const hostile = (key, descriptor) => Object.defineProperty(new Other(), key, descriptor);
  for (const make of [
    () => Object.freeze(new Other()),
    () => hostile('stack', { get: () => new Error().stack, set: fail }),
    () => hostile('stack', { get: fail }),
    () => hostile('cause', { get: fail }),
  ]) {
    let made;
    const outcomes = [];
    const run = guard(
      fail,
      Rescue({ as: () => (made = make()) }),
      Ensure((_self, call) => outcomes.push(call.outcome)),
    );
    assert.deepEqual([thrownBy(run) === made, outcomes], [true, ['threw']]);
  }
});

test('a sync caller is in the stack of a translated error, at the default limit', () => {
  const load = guard(fail, Rescue({ as: Other }));
  function service() {
    return [load()];
  }
  function controller() {
    return [service()];
  }
  const { stack } = thrownBy(controller);
  assert.match(stack, /service.*\n.*controller/);
  assert.notMatch(stack, /withRoomInStack|runSteps|afterBody/);
});

test("a translated error's stack is as enumerable as that of any other error", () => {
  const made = thrownBy(guard(fail, Rescue({ as: Other })));
  assert.deepEqual(Object.keys(made), Object.keys(new Other()));
  assert.notInclude(JSON.stringify(made), 'stack');
});

test('an error at the far end of a long list is thrown unchanged, and a new one gets its cause', () => {
  for (const length of [1000, 1001, 100_000]) {
    const inner = new Other();
    const error = Object.assign(new Base(), { results: [...Array(length - 1).fill({}), inner] });
    assert.notProperty(translated({ as: ({ results }) => results.at(-1) }, error), 'cause');
    assert.isTrue(translated({ as: () => new Other() }, error).cause === error);
  }
});

test('an error that a constructor hands back, and does not make, is not written to', () => {
  class Once extends Error {
    constructor(message, { cause }) {
      super(message);
      if (cause instanceof Other) return cause;
    }
  }
  const error = new Other();
  assert.strictEqual(translated({ as: Once }, error), error);
  assert.notProperty(error, 'cause');
});

test('an error for a client gets a neutral message, and keeps the original as its cause', () => {
  const original = new Base("insert into users values ('ada')");
  for (const members of [
    { status: 409 },
    { statusCode: 409 },
    { [Symbol.toStringTag]: 'GraphQLError' },
  ]) {
    class Conflict extends Error {
      constructor(message) {
        super(message.trim());
        Object.assign(this, members);
      }
    }
    for (const made of [1, 2].map(() => translated({ as: Conflict }, original))) {
      assert.deepEqual([made.message, made.cause], ['The request failed', original]);
      assert.notInclude(made.stack, 'insert');
    }
    const passing = { as: ({ message }) => new Conflict(message) };
    assert.strictEqual(translated(passing, original).message, original.message);
  }
});

test('an error whose status is no number gets the original message', () => {
  class Failed extends Error {
    status = 'failed';
  }
  assert.strictEqual(translated({ as: Failed }, new Base('no route')).message, 'no route');
});
