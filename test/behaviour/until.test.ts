import { assert } from 'chai';
import { Ensure, guard, InvalidRuleError, Report, Rescue, Retry, subscribe } from 'rescata';
import { test } from 'vitest';
import { assertSuppressed, Base, fail, Other, raise, rejectionOf, thrownBy } from './probes.js';

const isReady = (result) => result === 'ready';

/** Functions that give each step in turn, and throw those that are errors. */
function flavours(...steps) {
  const sync = () => {
    const rest = [...steps];
    return () => (rest[0] instanceof Error ? raise(rest.shift()) : rest.shift());
  };
  const [forAsync, forPromise, forLazy] = [sync(), sync(), sync()];
  return [
    sync(),
    async () => forAsync(),
    () => Promise.resolve().then(forPromise),
    () => ({
      then: (...handlers) =>
        Promise.resolve()
          .then(forLazy)
          .then(...handlers),
    }),
  ];
}

test('a result that `until` turns down is retried, as an error is', async () => {
  for (const body of flavours('busy', new Base(), 'ready', 'too far')) {
    assert.strictEqual(
      await guard(body, Retry({ until: isReady, attempts: 9, delay: false }))(),
      'ready',
    );
  }
});

test('when the attempts run out the last result is returned, as a success', async () => {
  for (const body of flavours('one', new Base(), 'three', 'ready')) {
    const log = [];
    const run = guard(
      body,
      Retry({ until: isReady }),
      Report(() => log.push('reported')),
      Rescue(() => log.push('rescued')),
      Ensure((_self, call) => log.push(call.outcome, call.attempts)),
    );
    assert.deepEqual([await run(), log], ['three', ['returned', 3]]);
  }
});

test('when the time runs out the last result is returned', async () => {
  const [, body] = flavours('one', 'ready');
  assert.strictEqual(await guard(body, Retry({ until: isReady, delay: 50, within: 10 }))(), 'one');
});

test("`until`, `delay`, `before` and the event get the result in the error's place", async () => {
  const log = [];
  const note = (who, answer?) =>
    function (result, call) {
      log.push([who, result, call.attempts, call.thrown, this === call.self]);
      return answer ?? isReady(result);
    };
  const results = ['busy', 'ready'];
  class Job {
    @Retry({ until: note('until'), delay: note('delay', 1), before: note('before') })
    async poll() {
      return results.shift();
    }
  }
  const unsubscribe = subscribe('retried', ({ type, error, result }) =>
    log.push([type, error, result]),
  );
  await new Job().poll().finally(unsubscribe);
  assert.deepEqual(log, [
    ['until', 'busy', 1, undefined, true],
    ['delay', 'busy', 1, undefined, true],
    ['before', 'busy', 1, undefined, true],
    ['retried', undefined, 'busy'],
    ['until', 'ready', 2, undefined, true],
  ]);
});

test('a result counts against the first rule that turns it down', () => {
  const [body] = flavours(new Base(), 1, 2, 3, 4, 5);
  const run = guard(
    body,
    Retry({ attempts: 2 }),
    Retry({ until: (result) => result > 1, attempts: 2 }),
    Retry({ until: (result) => result > 4, attempts: 2 }),
  );
  assert.strictEqual(run(), 3);
});

test("a rescuer's result is not put to `until`", () => {
  const run = guard(
    fail,
    Retry({ until: () => assert.fail('asked') }),
    Rescue(() => 'rescued'),
  );
  assert.strictEqual(run(), 'rescued');
});

test('with no error to keep, what `until`, `delay` or `before` throws goes on as it is', async () => {
  const error = new Other();
  for (const option of ['until', 'delay', 'before']) {
    const rule = Retry({ until: isReady, [option]: () => raise(error) });
    assert.strictEqual(await rejectionOf(guard(async () => 'busy', rule)()), error);
  }
});

test('a class rule does not retry a result that it gave up on in a nested call', () => {
  let runs = 0;
  @Retry({ helpers: true, until: (response) => response.ok })
  class Client {
    user() {
      return this.request();
    }
    request() {
      return { ok: ++runs > 100 };
    }
  }
  assert.deepEqual([new Client().user(), runs], [{ ok: false }, 3]);
});

test('`attempts` may be a function, which is asked once per call, at its first failure', () => {
  const asked = [];
  class Job {
    runs = 0;
    constructor(readonly limit) {}
    @Retry({
      attempts(call) {
        asked.push([call.args, call.thrown instanceof Base]);
        return this.limit;
      },
    })
    run(fails) {
      this.runs++;
      if (fails) fail();
    }
  }
  for (const limit of [1, 4]) {
    const job = new Job(limit);
    job.run(false);
    thrownBy(() => job.run(true));
    assert.strictEqual(job.runs, 1 + limit);
  }
  assert.deepEqual(asked, Array(2).fill([[true], true]));
});

test('an `attempts` function that throws or gives a bad count loses no error', async () => {
  const [error, fault] = [new Base(), new Other()];
  const run = (attempts) => thrownBy(() => guard(raise, Retry({ attempts }))(error));
  assertSuppressed(
    run(() => raise(fault)),
    fault,
    error,
  );
  for (const [count, shown] of [
    [0, '0'],
    ['3', "'3'"],
    [undefined, 'undefined'],
    [Infinity, 'Infinity'],
  ]) {
    const refusal = run(() => count);
    assert.instanceOf(refusal, InvalidRuleError);
    assert.deepEqual(
      [refusal.message, refusal.cause],
      [
        `raise: "attempts" of @Retry must return a whole number from 1, or Infinity if there is a "delay", not ${shown}`,
        error,
      ],
    );
  }
  const [, body] = flavours(error, error, error, 'ready');
  assert.strictEqual(await guard(body, Retry({ attempts: () => Infinity, delay: 0 }))(), 'ready');
});
