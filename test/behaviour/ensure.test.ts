import { assert } from 'chai';
import { Ensure, guard, Rescue, Retry, subscribe } from 'rescata';
import { test } from 'vitest';
import {
  assertSuppressed,
  Base,
  fail,
  Other,
  raise,
  refuses,
  rejectionOf,
  sleep,
  thrownBy,
} from './probes.js';

test('an ensurer runs on success, rescue and escape, and is told which', () => {
  const calls = [];
  class Service {
    @Ensure(function (self, call) {
      assert.strictEqual(this, self);
      return calls.push(call);
    })
    @Rescue({ in: Base, with: () => 'rescued' })
    run(error) {
      return error ? raise(error) : 'result';
    }
  }
  const [self, base, other] = [new Service(), new Base(), new Other()];
  assert.deepEqual(
    [self.run(), self.run(base), thrownBy(() => self.run(other))],
    ['result', 'rescued', other],
  );
  const call = { self, name: 'run', attempts: 1 };
  assert.deepEqual(
    calls.map((each) => ({ ...each, self: each.self, args: each.args })),
    [
      { ...call, args: [], thrown: undefined, outcome: 'returned' },
      { ...call, args: [base], thrown: base, outcome: 'rescued' },
      { ...call, args: [other], thrown: other, outcome: 'threw' },
    ],
  );
});

test('a named ensurer is called on the receiver with no arguments', () => {
  class Service {
    given;
    @Ensure('release')
    run(_id) {
      return 'result';
    }
    release(...args) {
      this.given = args;
    }
  }
  const service = new Service();
  assert.strictEqual(service.run(1), 'result');
  assert.deepEqual(service.given, []);
});

test('ensurers run top to bottom after the rescuer, wherever they are written', () => {
  const log = [];
  class Service {
    @Ensure(() => log.push('first'))
    @Rescue({ with: () => log.push('rescuer'), ensuring: () => log.push('second') })
    @Ensure(() => log.push('third'))
    run(error) {
      if (error) raise(error);
    }
  }
  new Service().run(new Base());
  assert.deepEqual(log.splice(0), ['rescuer', 'first', 'second', 'third']);
  new Service().run();
  assert.deepEqual(log, ['first', 'second', 'third']);
});

test('one ensurer named twice in a scope runs once', () => {
  class Service {
    releases = 0;
    @Ensure({ with: 'release', on: 'failure' })
    @Rescue({ in: Base, with: () => {}, ensuring: 'release' })
    @Rescue({ in: Other, with: () => {}, ensuring: 'release' })
    run(error) {
      if (error) raise(error);
    }
    release() {
      this.releases++;
    }
  }
  const service = new Service();
  service.run(new Base());
  service.run();
  assert.strictEqual(service.releases, 2);
});

test('`on` tells success from failure, and a rescued call has failed', () => {
  const log = [];
  const run = guard(
    (...errors) => errors.length && raise(errors[0]),
    Ensure({ with: () => log.push('commit'), on: 'success' }),
    Ensure({ with: () => log.push('rollback'), on: 'failure' }),
    Rescue({ in: Base, with: () => {} }),
  );
  run();
  run(new Base());
  thrownBy(() => run(undefined));
  assert.deepEqual(log, ['commit', 'rollback', 'rollback']);
});

test('an ensurer runs once, after the last attempt, and a retry that succeeds is a success', () => {
  const calls = [];
  let runs = 0;
  guard(
    () => ++runs < 3 && raise(new Base()),
    Retry(),
    Ensure({ on: 'success', with: (_self, call) => calls.push(call) }),
  )();
  assert.lengthOf(calls, 1);
  assert.include(calls[0], { attempts: 3, outcome: 'returned', thrown: undefined });
});

test('in an async call each ensurer is awaited in turn', async () => {
  const log = [];
  const slowly = (word, milliseconds) => () => sleep(milliseconds).then(() => log.push(word));
  class Service {
    @Ensure(slowly('first', 5))
    @Ensure(() => log.push('second'))
    @Ensure(slowly('third', 0))
    @Rescue(slowly('rescuer', 10))
    async run(error) {
      await slowly('body', 10)();
      return error ? raise(error) : 'result';
    }
  }
  assert.strictEqual(await new Service().run(), 'result');
  assert.deepEqual(log.splice(0), ['body', 'first', 'second', 'third']);
  await new Service().run(new Base());
  assert.deepEqual(log, ['body', 'rescuer', 'first', 'second', 'third']);
});

test("a sync call does not wait for an ensurer's promise", () => {
  assert.strictEqual(
    guard(
      () => 'result',
      Ensure(() => sleep()),
    )(),
    'result',
  );
  assert.strictEqual(
    guard(
      raise,
      Rescue(() => 'rescued'),
      Ensure(() => sleep()),
    )(new Base()),
    'rescued',
  );
});

test("an ensurer's error replaces a result, and the rest run with the same outcome", async () => {
  const failure = new Other();
  const log = [];
  const rest = [
    Ensure({ on: 'success', with: (_self, call) => log.push(call.outcome) }),
    Rescue(() => 'sibling'),
  ];
  assert.strictEqual(
    thrownBy(
      guard(
        () => 'result',
        Ensure(() => raise(failure)),
        ...rest,
      ),
    ),
    failure,
  );
  assert.strictEqual(
    await rejectionOf(
      guard(
        async () => 'result',
        Ensure(async () => raise(failure)),
        ...rest,
      )(),
    ),
    failure,
  );
  assert.strictEqual(
    thrownBy(
      guard(
        () => raise(new Base()),
        Ensure(() => raise(failure)),
        ...rest,
      ),
    ),
    failure,
  );
  assert.deepEqual(log, ['returned', 'returned']);
});

test('errors of ensurers pile up on the one in flight as they do with `using`', async () => {
  const [first, second] = [new Other('first'), new Other('second')];
  const rules = [Ensure(() => raise(first)), Ensure(() => raise(second))];
  for (const error of [new Base(), undefined]) {
    for (const thrown of [
      thrownBy(() => guard(raise, ...rules)(error)),
      await rejectionOf(guard(async () => raise(error), ...rules)()),
    ]) {
      assert.strictEqual(thrown.error, second);
      assertSuppressed(thrown.suppressed, first, error);
      assert.strictEqual(
        thrown.message,
        `second (while handling: first (while handling: ${error}))`,
      );
    }
  }
});

test("the runtime's SuppressedError is used where there is one", () => {
  const native = Object.getOwnPropertyDescriptor(globalThis, 'SuppressedError');
  if (!native) {
    globalThis.SuppressedError = class extends Error {
      constructor(error, suppressed) {
        super();
        Object.assign(this, { name: 'SuppressedError', error, suppressed });
      }
    };
  }
  try {
    const thrown = thrownBy(() =>
      guard(
        raise,
        Ensure(() => raise('new')),
      )('earlier'),
    );
    assert.instanceOf(thrown, globalThis.SuppressedError);
    assertSuppressed(thrown, 'new', 'earlier');
  } finally {
    if (!native) delete globalThis.SuppressedError;
  }
});

test('a missing ensurer is refused with the error in flight as its cause, and the rest run', () => {
  const [error, later] = [new Base(), new Other()];
  let runs = 0;
  const causeWith = (body, ...rules) =>
    refuses(
      guard(
        Object.defineProperty(body, 'name', { value: 'body' }),
        ...rules,
        Ensure('gone'),
        Ensure(() => runs++),
      ),
      `body: @Ensure names 'gone', but the call has no \`this\` to look it up on`,
    ).cause;
  assert.strictEqual(
    causeWith(() => 'result'),
    undefined,
  );
  assert.strictEqual(
    causeWith(() => raise(error)),
    error,
  );
  assert.strictEqual(
    causeWith(
      () => raise(error),
      Rescue(() => 'rescued'),
    ),
    error,
  );
  assert.strictEqual(
    causeWith(
      () => raise(error),
      Rescue(() => raise(later)),
    ),
    later,
  );
  assert.strictEqual(runs, 4);
});

test("a SuppressedError's message holds both messages, whatever was thrown", () => {
  for (const [thrown, shown] of [
    [new Base('first'), 'first'],
    [new RangeError(), 'RangeError'],
    [{ message: 7 }, '[object Object]'],
    [undefined, 'undefined'],
    [Object.create(null), 'an object'],
  ]) {
    const run = guard(
      raise,
      Ensure(() => raise(new Other('second'))),
    );
    const both = thrownBy(() => run(thrown));
    assert.strictEqual(both.message, `second (while handling: ${shown})`);
    assert.includeMembers(Object.keys(both), ['error', 'suppressed']);
  }
});

test("after a success, a lone named ensurer is awaited, and its error is the call's", async () => {
  const error = new Other();
  class Service {
    closed = 0;
    constructor(readonly work) {}
    @Ensure('close')
    @Rescue(() => 'rescued')
    now() {
      return 'done';
    }
    @Ensure('close')
    @Rescue(() => 'rescued')
    async later() {
      return 'done';
    }
    close() {
      this.closed++;
      return this.work();
    }
  }
  let isDone = false;
  const slow = new Service(() => sleep().then(() => (isDone = true)));
  assert.deepEqual([await slow.later(), isDone], ['done', true]);
  assert.strictEqual(await new Service(() => 'ignored').later(), 'done');

  for (const [name, work] of [
    ['now', () => raise(error)],
    ['later', () => raise(error)],
    ['later', async () => raise(error)],
  ]) {
    const [service, events] = [new Service(work), []];
    const unsubscribe = subscribe(['rescued', 'escaped'], ({ type, error, call }) =>
      events.push([type, error, call.args]),
    );
    const thrown = await rejectionOf((async () => service[name](7))()).finally(unsubscribe);
    assert.deepEqual([thrown, service.closed, events], [error, 1, [['escaped', error, [7]]]]);
  }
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
