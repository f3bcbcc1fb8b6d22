import { assert } from 'chai';
import { anything, backoff, Ensure, guard, InvalidRuleError, Report, Rescue, Retry } from 'rescata';
import { test } from 'vitest';
import {
  assertSuppressed,
  Base,
  fail,
  Other,
  raise,
  rejectionOf,
  sleep,
  Sub,
  thrownBy,
} from './probes.js';

/** A function that throws these values, one per run, and then returns how often it ran. */
function failing(...script) {
  const body = () => (body.runs++ < script.length ? raise(script[body.runs - 1]) : body.runs);
  body.runs = 0;
  return body;
}
const later = (body) => async () => body();
const many = (count, type = Base) => Array.from({ length: count }, () => new type());

test('a method runs again with the same receiver and arguments, and a sync one stays sync', () => {
  class Service {
    seen = [];
    @Retry({ delay: 60_000 })
    run(...args) {
      return this.seen.push(args) < 3 ? raise(new Base()) : this.seen;
    }
  }
  assert.deepEqual(new Service().run(1, 2), [
    [1, 2],
    [1, 2],
    [1, 2],
  ]);
});

test('after three attempts the last error itself goes on to Report and Rescue', async () => {
  for (const kind of [(body) => body, later]) {
    const errors = many(9);
    const reported = [];
    const run = guard(
      kind(failing(...errors)),
      Rescue((error, call) => [error, call.attempts]),
      Retry(),
      Report((error) => reported.push(error)),
    );
    assert.sameOrderedMembers(await run(), [errors[2], 3]);
    assert.sameOrderedMembers(reported, [errors[2]]);
  }
});

test('an error that no rule matches is not retried', () => {
  const other = new Other();
  assert.strictEqual(thrownBy(guard(failing(new Base(), other), Retry({ in: Base }))), other);
  assert.strictEqual(thrownBy(guard(failing('text'), Retry())), 'text');
  assert.strictEqual(guard(failing('text'), Retry({ in: anything }))(), 2);
});

test('an AbortError is retried only by a rule with an `in`', () => {
  const aborted = new DOMException('', 'AbortError');
  assert.strictEqual(thrownBy(guard(failing(aborted), Retry())), aborted);
  assert.strictEqual(guard(failing(aborted), Retry({ in: Error }))(), 2);
});

test('each rule counts its own failures', () => {
  const rules = [Retry({ in: Base, attempts: 2 }), Retry({ in: Other, attempts: 3 })];
  assert.strictEqual(guard(failing(new Other(), new Base(), new Other()), ...rules)(), 4);
  const last = new Base();
  assert.strictEqual(thrownBy(guard(failing(new Base(), new Other(), last), ...rules)), last);
});

test('the most specific rule wins, and when it is used up no broader one takes over', () => {
  const sub = new Sub();
  assert.strictEqual(
    thrownBy(guard(failing(sub), Retry({ attempts: 9 }), Retry({ in: Sub, attempts: 1 }))),
    sub,
  );
});

test('overlapping calls on one instance share no counter and no call', async () => {
  const calls = [];
  class Service {
    @Rescue((_error, call) => `${call.args[0]}:${call.attempts}`)
    @Retry({
      attempts: 4,
      delay: (_error, call) => call.args[0],
      before: (_error, call) => calls.push(call),
    })
    async run(_id) {
      await sleep();
      raise(new Base());
    }
  }
  const service = new Service();
  assert.deepEqual(await Promise.all([0, 1, 2].map((id) => service.run(id))), [
    '0:4',
    '1:4',
    '2:4',
  ]);
  for (const id of [0, 1, 2]) {
    assert.deepEqual(
      calls.filter((call) => call.args[0] === id).map((call) => call.attempts),
      [1, 2, 3],
    );
  }
});

test('tens of thousands of attempts do not grow the stack', async () => {
  const errors = Array(30_000).fill(new Base());
  assert.strictEqual(guard(failing(...errors), Retry({ attempts: 30_001 }))(), 30_001);
  assert.strictEqual(
    await guard(later(failing(...errors)), Retry({ attempts: 30_001, delay: false }))(),
    30_001,
  );
});

test('a method may throw at once on one attempt and reject on another', async () => {
  const body = failing(...many(9));
  const run = guard(
    () => (body.runs % 2 ? later(body)() : body()),
    Retry({ attempts: 4 }),
    Rescue((_error, call) => call.attempts),
  );
  assert.strictEqual(await run(), 4);
});

test('delay and before are called like rescuers, and before is awaited', async () => {
  const log = [];
  const error = new Base();
  class Service {
    @Retry({
      before: 'refresh',
      delay(caught, call) {
        log.push('delay', this, caught, call.attempts);
        return 0;
      },
    })
    async run() {
      return log.push('run') === 1 ? raise(error) : 'result';
    }
    async refresh(caught, call) {
      await sleep(5);
      log.push('before', this, caught, call.attempts);
    }
  }
  const service = new Service();
  assert.strictEqual(await service.run(), 'result');
  assert.sameOrderedMembers(log, [
    'run',
    'delay',
    service,
    error,
    1,
    'before',
    service,
    error,
    1,
    'run',
  ]);
});

test('if before throws, retrying ends and the scope goes on with both errors', async () => {
  const [error, failure] = [new Base(), new Other()];
  const rescue = Rescue((caught) => caught);
  assertSuppressed(
    guard(failing(error), Retry({ before: () => raise(failure) }), rescue)(),
    failure,
    error,
  );
  assertSuppressed(
    await guard(later(failing(error)), Retry({ before: async () => raise(failure) }), rescue)(),
    failure,
    error,
  );
});

test('a bad delay or a missing before is refused with the error as its cause, and ensurers run', async () => {
  const error = new Base();
  const outcomes = [];
  for (const [options, message] of [
    ...[-1, NaN, Infinity, undefined].map((bad) => [
      { delay: () => bad },
      `"delay" of @Retry must return a finite number of milliseconds from 0, not ${bad}`,
    ]),
    [{ before: 'gone' }, `@Retry names 'gone', but the call has no \`this\` to look it up on`],
  ]) {
    const run = guard(
      later(failing(error)),
      Retry(options),
      Rescue(() => 'hidden'),
      Ensure((_self, call) => outcomes.push(call.outcome)),
    );
    const refusal = await rejectionOf(run());
    assert.instanceOf(refusal, InvalidRuleError);
    assert.strictEqual(refusal.message, message);
    assert.strictEqual(refusal.cause, error);
  }
  assert.deepEqual(outcomes, Array(5).fill('threw'));
});

test('a delay function that throws keeps the error', async () => {
  const [error, failure] = [new Base(), new Other()];
  assertSuppressed(
    await rejectionOf(guard(later(failing(error)), Retry({ delay: () => raise(failure) }))()),
    failure,
    error,
  );
});

test('a signal aborted beforehand allows no attempt, and an async method still rejects', async () => {
  const reason = new Other();
  const body = failing();
  const retry = Retry({ signal: AbortSignal.abort(reason) });
  assert.strictEqual(
    thrownBy(
      guard(
        body,
        retry,
        Ensure(() => {}),
      ),
    ),
    reason,
  );
  assert.strictEqual(await rejectionOf(guard(later(body), retry)()), reason);
  assert.sameOrderedMembers(
    guard(
      body,
      retry,
      Rescue((error, call) => [error, call.attempts]),
    )(),
    [reason, 0],
  );
  assert.strictEqual(body.runs, 0);
});

test('a signal function is asked once per call, and may have no signal to give', async () => {
  const asked = [];
  class Service {
    @Retry({
      delay: 0,
      signal(call) {
        asked.push(this);
        return call.args[1];
      },
    })
    async run(body, _signal) {
      return body();
    }
  }
  const service = new Service();
  for (const signal of [new AbortController().signal, undefined, null]) {
    assert.strictEqual(await service.run(failing(...many(2)), signal), 3);
  }
  assert.sameOrderedMembers(asked, [service, service, service]);
  const refusal = await rejectionOf(service.run(failing(), new AbortController()));
  assert.strictEqual(
    refusal.message,
    'Service.run: "signal" of @Retry must return an AbortSignal, not an object',
  );
});

test('an abort in an attempt, a delay function, a wait or before ends retrying with its reason', async () => {
  for (const moment of ['attempt', 'delay', 'wait', 'before']) {
    const controller = new AbortController();
    const reason = new Other();
    const log = [];
    const reach = (now) => log.push(now) && now === moment && controller.abort(reason);
    const run = guard(
      async () => {
        reach('attempt');
        raise(new Base());
      },
      Retry({
        signal: controller.signal,
        before: () => reach('before'),
        delay() {
          reach('delay');
          if (moment === 'wait') setTimeout(() => reach('wait'));
          return moment === 'before' ? 0 : 600_000;
        },
      }),
    );
    assert.strictEqual(await rejectionOf(run()), reason);
    assert.strictEqual(log.at(-1), moment);
  }
});

test("an abort during the last attempt gives the signal's reason too", async () => {
  const controller = new AbortController();
  const reason = new Other();
  const run = guard(
    async () => {
      controller.abort(reason);
      raise(new Base());
    },
    Retry({ attempts: 1, signal: controller.signal }),
  );
  assert.strictEqual(await rejectionOf(run()), reason);
});

test('an attempt that succeeds, or fails in another way, keeps its outcome despite an abort', async () => {
  const other = new Other();
  const run = guard(
    async (controller, body) => {
      controller.abort();
      return body();
    },
    Retry({ in: Base, signal: (call) => call.args[0].signal }),
  );
  assert.strictEqual(await run(new AbortController(), failing()), 1);
  assert.strictEqual(await rejectionOf(run(new AbortController(), failing(other))), other);
});

test('backoff grows to its max, and with jitter draws from 0 to that', () => {
  const waits = (options, ...attempts) =>
    attempts.map((count) => backoff(options)(null, {}, count));
  assert.deepEqual(waits({ jitter: false }, 1, 2, 3, 10, 5000), [100, 200, 400, 30_000, 30_000]);
  assert.deepEqual(
    waits({ initial: 5, factor: 3, max: 50, jitter: false }, 1, 2, 3, 4),
    [5, 15, 45, 50],
  );
  assert.deepEqual(waits({ factor: 1, max: Infinity, jitter: false }, 9), [100]);
  assert.deepEqual(waits({ initial: 0 }, 5000), [0]);
  const { random } = Math;
  Math.random = () => 0.25;
  try {
    assert.deepEqual(waits(undefined, 1, 2), [25, 50]);
  } finally {
    Math.random = random;
  }
});

test('backoff never waits less than its min, and with jitter draws from that to its figure', () => {
  const waits = (options) =>
    [1, 2, 3, 5000].map((attempts) => backoff(options)(null, {}, attempts));
  assert.deepEqual(waits({ min: 150, max: 1000, jitter: false }), [150, 200, 400, 1000]);
  assert.deepEqual(waits({ min: 150, initial: 0 }), [150, 150, 150, 150]);
  assert.deepEqual(waits({ min: 300, max: 300 }), [300, 300, 300, 300]);
  const { random } = Math;
  try {
    Math.random = () => 0;
    assert.deepEqual(waits({ min: 160, max: 1000 }), [160, 160, 160, 160]);
    Math.random = () => 0.25;
    assert.deepEqual(waits({ min: 160, max: 1000 }), [160, 170, 220, 370]);
    assert.deepEqual(waits({ min: 0 }), waits({}));
  } finally {
    Math.random = random;
  }
});

test('an aborted signal with no reason gives an AbortError, and any other reason is kept', () => {
  const polyfilled = (members) => Object.assign(new EventTarget(), members);
  const run = (members) => thrownBy(guard(() => {}, Retry({ signal: polyfilled(members) })));
  const error = run({ aborted: true });
  assert.instanceOf(error, Error);
  assert.deepEqual([error.name, error.message], ['AbortError', 'The call was aborted']);
  assert.isNull(run({ aborted: true, reason: null }));
});

test('a sync call does not ask for a delay', () => {
  const run = guard(fail, Retry({ delay: () => raise(new Other()) }));
  assert.instanceOf(thrownBy(run), Base);
});

test('a wait that fails ends the attempts, and keeps the error', async () => {
  const [error, fault] = [new Base(), new Other()];
  const signal = { aborted: false, addEventListener: () => raise(fault) };
  let attempts = 0;
  const run = guard(
    async () => {
      attempts++;
      raise(error);
    },
    Retry({ signal, delay: 1 }),
  );
  assertSuppressed(await rejectionOf(run()), fault, error);
  assert.strictEqual(attempts, 1);
});

test('a mere flag is no signal, as it could not end a wait', () => {
  assert.throws(() => Retry({ signal: { aborted: false } }), 'must be an AbortSignal');
});
