import { assert } from 'chai';
import {
  applyRules,
  Ensure,
  guard,
  InvalidRuleError,
  Report,
  Rescue,
  Retry,
  subscribe,
} from 'rescata';
import { test } from 'vitest';
import { generatorOf, KINDS, LOOKALIKES, readAll, WAYS } from './iterating.js';
import { Base, fail, Other, raise, rejectionOf, sleep, thrownBy } from './probes.js';

const original = new Base('original');

/** A generator function that yields the values, and then fails. */
const failingAfter = (kind, ...values) =>
  generatorOf(kind, function* () {
    yield* values;
    raise(original);
  });

const backupOf = (kind, log = []) =>
  generatorOf(kind, function* () {
    log.push('started');
    try {
      yield 'x';
      yield 'y';
      return 'backed up';
    } finally {
      log.push('ended');
    }
  });

const logOutcome = (log) => Ensure((_self, call) => log.push(call.outcome));

const continued = { values: ['a', 'x', 'y'], returned: 'backed up' };

for (const kind of KINDS) {
  for (const [way, cover] of Object.entries(WAYS)) {
    test(`${kind}, ${way}: the iteration goes on with the rescuer's generator`, async () => {
      const rules = (named) => [Rescue({ ...named, with: () => backupOf(kind)() })];
      assert.deepEqual(await readAll(cover(failingAfter(kind, 'a'), rules)()), continued);
    });
  }

  test(`${kind}: a rescuer may be a generator method, which is given the error and the call`, async () => {
    class Feed {}
    Feed.prototype.each = guard(failingAfter(kind, 'a'), Rescue('backup'));
    Feed.prototype.backup = generatorOf(kind, function* (error, call) {
      yield* [this, error, call.args];
    });
    const feed = new Feed();
    assert.deepEqual((await readAll(feed.each(1))).values, ['a', feed, original, [1]]);
  });

  test(`${kind}: any other value is the return value, even one that can be iterated`, async () => {
    const iterables = [['x'], 'xy', new Set(['x']).values()];
    for (const value of [...iterables, ...LOOKALIKES, backupOf(kind), null]) {
      const rule = Rescue(() => value);
      const { values, returned } = await readAll(guard(failingAfter(kind), rule)());
      assert.deepEqual(values, []);
      assert.strictEqual(returned, value);
    }
  });

  test(`${kind}: a generator that the body or a fallback returns is not followed`, async () => {
    const returning = generatorOf(kind, function* () {
      yield 'a';
      return backupOf(kind)();
    });
    for (const body of [returning, failingAfter(kind)]) {
      const { values, returned } = await readAll(guard(body, Rescue(returning))());
      assert.deepEqual([values, (await readAll(returned)).values], [['a'], ['x', 'y']]);
    }
  });

  test(`${kind}: reporters come before the fallback, and 'rescued' and ensurers after it`, async () => {
    const log = [];
    const unsubscribe = subscribe(['retried', 'rescued', 'escaped'], ({ type, call }) =>
      log.push(`${type} after ${call.yielded}`),
    );
    const each = guard(
      failingAfter(kind, 'a'),
      Report(() => log.push('reported')),
      Rescue(backupOf(kind, log)),
      Ensure({ on: 'failure', with: (_self, call) => log.push([call.outcome, call.thrown]) }),
    );
    for await (const value of each()) log.push(value);
    unsubscribe();
    const fallback = ['started', 'x', 'y', 'ended'];
    assert.deepEqual(log, ['a', 'reported', ...fallback, 'rescued after 3', ['rescued', original]]);
  });

  test(`${kind}: the fallback's error escapes, and the same rules do nothing with it`, async () => {
    const [log, error] = [[], new Base('of the fallback')];
    const unsubscribe = subscribe(['retried', 'rescued', 'escaped'], ({ type }) => log.push(type));
    const each = guard(
      failingAfter(kind),
      Retry({ attempts: 2 }),
      Report(({ message }) => log.push(message)),
      Rescue(
        generatorOf(kind, function* () {
          log.push('fallback');
          yield raise(error);
        }),
      ),
      logOutcome(log),
    );
    const { thrown } = await readAll(each());
    unsubscribe();
    assert.strictEqual(thrown, error);
    assert.deepEqual(log, ['retried', 'original', 'fallback', 'threw', 'escaped']);
  });

  test(`${kind}: a class's rule may rescue the error of a method's fallback`, async () => {
    class Feed {}
    Feed.prototype.each = guard(failingAfter(kind), Rescue(failingAfter(kind, 'a')));
    applyRules(Feed, Rescue(backupOf(kind)));
    assert.deepEqual(await readAll(new Feed().each()), continued);
  });

  test(`${kind}: the caller's values and errors are passed into the fallback`, async () => {
    const echo = generatorOf(kind, function* () {
      try {
        yield yield 'ready';
      } catch (thrown) {
        yield thrown;
      }
    });
    const generator = guard(failingAfter(kind), Rescue(echo))();
    await generator.next();
    assert.strictEqual((await generator.next('sent')).value, 'sent');
    assert.strictEqual((await generator.throw(original)).value, original);
  });

  test(`${kind}: break closes the fallback, and then the ensurers run`, async () => {
    const log = [];
    const each = guard(failingAfter(kind), Rescue(backupOf(kind, log)), logOutcome(log));
    for await (const value of each()) if (value) break;
    assert.deepEqual(log, ['started', 'ended', 'rescued']);
  });

  test(`${kind}: an error of the fallback's clean-up reaches the caller who breaks`, async () => {
    const [log, error] = [[], new Base()];
    const fallback = generatorOf(kind, function* () {
      try {
        yield 'x';
      } finally {
        raise(error);
      }
    });
    const generator = guard(failingAfter(kind), Rescue(fallback), logOutcome(log))();
    await generator.next();
    assert.strictEqual(await rejectionOf((async () => generator.return())()), error);
    assert.deepEqual(log, ['threw']);
  });

  test(`${kind}: a fallback is not started for an error that return() has caused`, async () => {
    const log = [];
    const body = generatorOf(kind, function* () {
      try {
        yield 'a';
      } finally {
        raise(original);
      }
    });
    const generator = guard(body, Rescue(backupOf(kind, log)), logOutcome(log))();
    await generator.next();
    assert.deepEqual(await generator.return('early'), { value: 'early', done: true });
    assert.deepEqual(log, ['rescued']);
  });

  test(`${kind}: \`yielded\` lets a fallback decline to follow half an answer`, async () => {
    const rule = Rescue({ when: (_error, call) => !call.yielded, with: backupOf(kind) });
    assert.deepEqual((await readAll(guard(failingAfter(kind), rule)())).values, ['x', 'y']);
    assert.deepEqual(await readAll(guard(failingAfter(kind, 0), rule)()), {
      values: [0],
      thrown: original,
    });
  });

  test(`${kind}: \`yielded\` counts the values that the caller has had, however it stops`, async () => {
    const counts = [];
    const each = guard(
      failingAfter(kind, 'a', 'b', 'c'),
      Ensure((_self, call) => counts.push(call.yielded)),
    );
    await readAll(each());
    for await (const value of each()) if (value === 'b') break;
    const generator = each();
    await generator.next();
    await rejectionOf((async () => generator.throw(new Other()))());
    assert.deepEqual(counts, [3, 2, 1]);
  });

  test(`${kind}: a class's fallback that calls another generator of the class does not rescue itself`, async () => {
    let rescues = 0;
    const rescuers = [
      (_error, { self }) => rescues++ < 5 && self.backup(),
      generatorOf(kind, function* () {
        yield* rescues++ < 5 ? this.syncBackup() : [];
      }),
    ];
    for (const rescuer of rescuers) {
      rescues = 0;
      class Feed {}
      Feed.prototype.each = failingAfter(kind, 'a');
      Feed.prototype.backup = failingAfter(kind, 'x');
      Feed.prototype.syncBackup = failingAfter('sync', 'x');
      applyRules(Feed, Rescue(rescuer));
      assert.deepEqual(await readAll(new Feed().each()), { values: ['a', 'x'], thrown: original });
      assert.strictEqual(rescues, 1);
    }
  });

  test(`${kind}: while a class's fallback is paused, the caller's other calls are rescued`, async () => {
    class Feed {}
    Feed.prototype.each = failingAfter(kind, 'a');
    applyRules(Feed, Rescue(backupOf(kind)));
    const feed = new Feed();
    for await (const value of feed.each()) {
      assert.deepEqual(await readAll(feed.each()), continued, `after ${value}`);
    }
  });
}

test('a decorated generator falls back on a generator method, named or called', async () => {
  class Chat {
    @Rescue('backup')
    async *named() {
      yield fail();
    }
    @Retry()
    @Rescue((_error, { self }) => self.backup())
    async *calling() {
      yield fail();
    }
    async *backup() {
      yield 'x';
    }
  }
  for (const name of ['named', 'calling']) {
    assert.deepEqual((await readAll(new Chat()[name]())).values, ['x']);
  }
});

test('an async generator goes on with a sync fallback, and with one that an async rescuer resolves to', async () => {
  for (const kind of KINDS) {
    for (const rescuer of [backupOf(kind), () => sleep().then(backupOf(kind))]) {
      const each = guard(failingAfter('async', 'a'), Rescue(rescuer));
      assert.deepEqual(await readAll(each()), continued);
    }
  }
});

test('an async rescuer may give a fallback for a call whose signal is aborted from the start', async () => {
  const each = guard(
    failingAfter('async', 'a'),
    Retry({ signal: AbortSignal.abort(original) }),
    Rescue(async () => backupOf('async')()),
  );
  assert.deepEqual((await readAll(each())).values, ['x', 'y']);
});

test('a sync generator refuses an async fallback, and keeps the error as the cause', async () => {
  const log = [];
  class Feed {
    @Rescue((_error, { args }) => args[0]())
    @logOutcome(log)
    *each() {
      yield raise(original);
    }
  }
  const errors = [
    thrownBy(() => [...new Feed().each(backupOf('async', log))]),
    await rejectionOf(new Feed().each(async () => backupOf('sync', log)()).next().value),
  ];
  for (const error of errors) {
    assert.instanceOf(error, InvalidRuleError);
    assert.strictEqual(
      error.message,
      'Feed.each: a sync generator cannot go on with an async fallback: make the method async',
    );
    assert.strictEqual(error.cause, original);
  }
  assert.deepEqual(log, ['threw', 'threw']);
});

test('a fallback is not started if return() is queued behind the next() that fails', async () => {
  for (const scopesAround of [0, 1, 2]) {
    const log = [];
    const body = async function* () {
      yield await sleep().then(fail);
    };
    class Parent {}
    class Feed extends Parent {}
    Feed.prototype.each = guard(body, Rescue(backupOf('async', log)), logOutcome(log));
    for (const type of [Feed, Parent].slice(0, scopesAround)) {
      applyRules(
        type,
        Ensure(() => {}),
      );
    }
    const generator = new Feed().each();
    const answers = await Promise.all([generator.next(), generator.return('early')]);
    assert.deepEqual(answers, Array(2).fill({ value: 'early', done: true }));
    assert.deepEqual(log, ['rescued']);
  }
});

test('a fallback is not started if return() is called while an async rescuer prepares it', async () => {
  const log = [];
  const rescuer = async () => {
    void generator.return();
    await sleep();
    return backupOf('async', log)();
  };
  const generator = guard(failingAfter('async'), Rescue(rescuer))();
  assert.deepEqual([await generator.next(), log], [{ value: undefined, done: true }, []]);
});

test('a fallback for parameters that throw starts at the first next()', async () => {
  for (const kind of KINDS) {
    const log = [];
    @Rescue(backupOf(kind, log))
    @logOutcome(log)
    class Feed {
      *sync(value = fail()) {
        yield value;
      }
      async *async(value = fail()) {
        yield value;
      }
    }
    const generator = new Feed()[kind]();
    await sleep();
    assert.deepEqual(log, []);
    assert.deepEqual(await readAll(generator), { values: ['x', 'y'], returned: 'backed up' });
    assert.deepEqual(log, ['started', 'ended', 'rescued']);
  }
});

test('only the call of a generator has `yielded`, and only a generator goes on with a fallback', async () => {
  const calls = [];
  const fallback = backupOf('async')();
  const rules = [
    Rescue((_error, call) => calls.push(call) && fallback),
    Ensure((_self, call) => calls.push(call)),
  ];
  assert.strictEqual(guard(fail, ...rules)(), fallback);
  assert.strictEqual(await guard(async () => fail(), ...rules)(), fallback);
  assert.deepEqual(
    calls.map((call) => 'yielded' in call),
    Array(4).fill(false),
  );
});

test("a subclass's rules iterate whatever stands in for the parent's generator", async () => {
  for (const kind of KINDS) {
    class Parent {}
    Parent.prototype.each = failingAfter(kind);
    @Rescue({ inherited: true, with: backupOf(kind) })
    class Feed extends Parent {}
    Parent.prototype.each = () => ['mocked'];
    assert.deepEqual((await readAll(new Feed().each())).values, ['mocked']);
    Parent.prototype.each = () => undefined;
    assert.deepEqual((await readAll(new Feed().each())).values, ['x', 'y']);
  }
});
