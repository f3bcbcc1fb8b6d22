import { assert } from 'chai';
import { anything, causedBy, Ensure, guard, Rescue } from 'rescata';
import { test } from 'vitest';
import { assertSuppressed, Base, Other, raise, refuses, rejectionOf, thrownBy } from './probes.js';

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
