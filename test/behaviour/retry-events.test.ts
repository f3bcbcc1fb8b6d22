import { assert } from 'chai';
import { causedBy, guard, limitRetries, Rescue, Retry, subscribe } from 'rescata';
import { test } from 'vitest';
import {
  assertSuppressed,
  Base,
  consoleErrors,
  endsOf,
  fail,
  heard,
  Other,
  raise,
  refuses,
  rescued,
  sleep,
  thrownBy,
} from './probes.js';

const ALL = ['retryScheduled', 'retried', 'recovered', 'gaveUp', 'rescued', 'escaped'];
const HOUR = 3_600_000;

/** Each attempt throws or returns the next value. */
function scripted(...script) {
  return () => {
    const next = script.shift();
    return next instanceof Error ? raise(next) : next;
  };
}

const later = (body) => async () => {
  await null;
  return body();
};
const lazily = (work, members) => () => ({
  then: (...handlers) =>
    sleep()
      .then(work)
      .then(...handlers),
  where() {
    return this;
  },
  ...members,
});

test('a retry is told before its wait, and a recovery with the last error and the time', async () => {
  const errors = [new Base(), new Base()];
  const run = guard(
    later(scripted(...errors, 'done')),
    Retry({ attempts: 5, delay: (_error, _call, failures) => failures * 15 }),
  );
  const start = performance.now();
  const events = await heard(ALL, run);
  assert.isAtMost(events[4].elapsed, performance.now() - start);
  assert.deepEqual(
    events.map((event) => [
      event.type,
      errors.indexOf(event.error),
      event.call.attempts,
      event.delay,
      event.maxAttempts,
    ]),
    [
      ['retryScheduled', 0, 1, 15, 5],
      ['retried', 0, 1, undefined, undefined],
      ['retryScheduled', 1, 2, 30, 5],
      ['retried', 1, 2, undefined, undefined],
      ['recovered', 1, 3, undefined, undefined],
    ],
  );
  assert.isAbove(events[4].elapsed, 40);
  assert.hasAllKeys(events[4], ['type', 'method', 'call', 'error', 'elapsed']);
});

test('a call that succeeds at once, or whose first error no rule takes, tells of no retrying', async () => {
  for (const first of ['done', new Other()]) {
    const run = guard(scripted(first), Retry({ in: Base }));
    assert.deepEqual(await heard(['retryScheduled', 'recovered', 'gaveUp'], run), []);
  }
});

test('a sync call has a delay of 0, and a wait that `within` forbids is not told', async () => {
  const delaysOf = async (run) => (await heard('retryScheduled', run)).map(({ delay }) => delay);
  assert.deepEqual(await delaysOf(guard(fail, Retry({ delay: 50 }))), [0, 0]);
  assert.deepEqual(await delaysOf(guard(later(fail), Retry({ delay: HOUR, within: 1000 }))), []);
});

test("under `limitRetries`, the delay and the time are the rule's own, and the attempts are capped", async () => {
  const undo = limitRetries({ delay: 0, attempts: 2 });
  const run = guard(later(fail), Retry({ attempts: 9, delay: HOUR }));
  const [scheduled, gaveUp] = await heard(['retryScheduled', 'gaveUp'], run).finally(undo);
  assert.deepEqual([scheduled.delay, scheduled.maxAttempts, gaveUp.reason], [HOUR, 2, 'attempts']);
  assert.approximately(gaveUp.elapsed, HOUR, HOUR / 10);
});

test('giving up is told once, with its reason and the error of the last attempt', async () => {
  const [first, last] = [new Base(), new Other()];
  const failsOnLast = (error) => error === first || raise(new Error());
  for (const [options, reason, error] of [
    [{ attempts: 1 }, 'attempts', first],
    [{ attempts: 2 }, 'attempts', last],
    [{ within: 1000, delay: HOUR }, 'within', first],
    [{ in: Base }, 'unmatched', last],
    [{ before: fail }, 'stopped', first],
    [{ before: 'missing' }, 'stopped', first],
    [{ attempts: fail }, 'stopped', first],
    [{ delay: () => -1 }, 'stopped', first],
    [{ when: failsOnLast }, 'stopped', last],
  ]) {
    const run = guard(later(scripted(first, last)), Retry(options), Rescue(rescued));
    const events = await heard(['recovered', 'gaveUp'], run);
    assert.deepEqual(
      events.map((event) => [event.reason, event.error === error]),
      [[reason, true]],
    );
  }
});

test('under `causedBy`, the error is the one that was thrown', async () => {
  const outer = new Other('', { cause: new Base() });
  const run = guard(() => raise(outer), Retry({ in: causedBy(Base), attempts: 2 }));
  const events = await heard(['retryScheduled', 'gaveUp'], run);
  assert.deepEqual(
    events.map(({ error }) => error === outer),
    [true, true],
  );
});

test('a result that `until` turned down is in `result`', async () => {
  const until = (result) => result === 'done';
  for (const [second, end, result] of [
    ['done', 'recovered', 'busy'],
    ['still busy', 'gaveUp', 'still busy'],
  ]) {
    const run = guard(scripted('busy', second), Retry({ until, attempts: 2 }));
    const events = await heard(['retryScheduled', 'recovered', 'gaveUp'], run);
    assert.deepEqual(
      events.map((event) => [event.type, event.error, event.result]),
      [
        ['retryScheduled', undefined, 'busy'],
        [end, undefined, result],
      ],
    );
  }
});

test('an abort gives up, whether it comes in a wait, in an attempt or from a listener', async () => {
  for (const when of ['wait', 'attempt', 'listener', 'listener, with no delay']) {
    const controller = new AbortController();
    const abort = () => controller.abort();
    let attempts = 0;
    async function attempt() {
      if (++attempts === 1) fail();
      abort();
      controller.signal.throwIfAborted();
    }
    const delay = { wait: HOUR, listener: HOUR }[when];
    const onScheduled = { wait: () => sleep().then(abort), attempt() {} }[when] ?? abort;
    const unsubscribe = subscribe('retryScheduled', onScheduled);
    const ends = await endsOf(guard(attempt, Retry({ delay, signal: controller.signal })));
    unsubscribe();
    assert.deepEqual([ends, attempts], [['aborted'], when === 'attempt' ? 2 : 1], when);
  }
});

test('a method that throws at once, and then returns a promise, ends when that does', async () => {
  const run = (second) => guard(scripted(new Base(), second), Retry({ attempts: 2 }))();
  assert.deepEqual(await endsOf(() => run(sleep())), ['recovered']);
  assert.deepEqual(await endsOf(() => run(sleep().then(fail))), ['attempts']);
});

test('each execution of a builder has an end of its own', async () => {
  const work = scripted(new Base(), 'done', new Base(), new Base());
  const query = guard(lazily(work), Retry({ attempts: 2 }))().where();
  assert.deepEqual(
    await endsOf(async () => {
      await query;
      return query;
    }),
    ['recovered', 'attempts'],
  );
});

test('a builder that cannot run again has stopped', async () => {
  const [error, result] = [new Base(), {}];
  for (const work of [() => raise(error), () => result]) {
    const run = guard(lazily(work), Retry({ until: () => false }));
    assert.deepEqual(await endsOf(() => run().where()), ['stopped']);
  }
});

test('a caller who cancels during a wait has aborted, and one who uses a member has stopped', async () => {
  const members = { cancel() {}, label() {} };
  for (const method of [lazily(fail, members), () => Object.assign(sleep().then(fail), members)]) {
    for (const [name, reason] of Object.entries({ cancel: 'aborted', label: 'stopped' })) {
      const result = guard(method, Retry({ delay: HOUR }))();
      const unsubscribe = subscribe('retryScheduled', () => sleep().then(() => result[name]()));
      assert.deepEqual(await endsOf(() => result).finally(unsubscribe), [reason]);
    }
  }
});

test('a caller who cancels as a wait is announced, or during a later attempt, has aborted', async () => {
  for (const type of ['retryScheduled', 'retried']) {
    const delay = type === 'retried' ? 0 : HOUR;
    const result = guard(lazily(fail, { cancel() {} }), Retry({ delay }))();
    const cancel = () => result.cancel();
    const unsubscribe = subscribe(type, type === 'retried' ? () => queueMicrotask(cancel) : cancel);
    assert.deepEqual(await endsOf(() => result).finally(unsubscribe), ['aborted']);
  }
});

test('a builder that fails slowly and then succeeds at once has recovered', async () => {
  let runs = 0;
  const then = (...handlers) =>
    (runs++ === 0 ? sleep().then(fail) : Promise.resolve()).then(...handlers);
  const run = guard(lazily(fail, { then }), Retry());
  assert.deepEqual(await endsOf(() => run().where()), ['recovered']);
});

test('under a class rule, an outer call is silent unless it has been retrying too', async () => {
  @Retry({ helpers: true })
  class Orders {
    place(before) {
      before();
      this.charge();
    }
    charge() {
      fail();
    }
  }
  const endsWith = async (before) =>
    (await heard(['recovered', 'gaveUp'], () => new Orders().place(before))).map(
      ({ method, reason }) => `${method} ${reason}`,
    );
  assert.deepEqual(await endsWith(() => {}), ['Orders.charge attempts']);
  assert.deepEqual(await endsWith(scripted(new Other())), [
    'Orders.charge attempts',
    'Orders.place stopped',
  ]);
});

test("`method` names the receiver's class and the member, or just a guarded function", async () => {
  class Users {
    @Rescue(rescued)
    find() {
      fail();
    }
    @Rescue(rescued)
    static make() {
      fail();
    }
    save() {
      fail();
    }
  }
  class Admins extends Users {}
  const events = await heard('rescued', () => {
    new Users().find();
    new Admins().find();
    Users.make();
    guard(new Users(), Rescue(rescued)).save();
    guard({ get: fail }, Rescue(rescued)).get();
    guard(raise, Rescue(rescued)).call(new Users(), new Base());
  });
  assert.deepEqual(
    events.map(({ method }) => method),
    ['Users.find', 'Admins.find', 'Users.make', 'Users.save', 'get', 'raise'],
  );
});

test('a listener hears a type once, until it unsubscribes, and cannot change the outcome', async () => {
  const [types, failure] = [['gaveUp', 'gaveUp'], new Other()];
  const run = guard(fail, Retry(), Rescue(rescued));
  const logged = await consoleErrors(() => {
    const unsubscribe = subscribe(types, () => raise(failure));
    types.push('rescued');
    assert.strictEqual(run(), 'rescued');
    unsubscribe();
    run();
  });
  assert.sameOrderedMembers(logged, [failure]);
});

test("`within` may be a function, which is asked once, at the rule's first failure", async () => {
  const asked = [];
  class Feed {
    constructor(readonly patience) {}
    @Retry({
      delay: 1,
      within: (call) => {
        asked.push(call.attempts);
        return call.self.patience;
      },
    })
    async load(attempt) {
      return attempt();
    }
  }
  assert.deepEqual([await new Feed(0).load(rescued), asked], ['rescued', []]);
  assert.deepEqual(await endsOf(() => new Feed(0).load(fail)), ['within']);
  assert.deepEqual(await endsOf(() => new Feed(Infinity).load(fail)), ['attempts']);
  assert.deepEqual(asked, [1, 1]);
});

test('a `within` function that fails keeps the error', async () => {
  const [error, failure] = [new Base(), new Other()];
  const run = (within) => guard(raise, Retry({ within }))(error);
  const refusal = refuses(
    () => run(() => undefined),
    'raise: "within" of @Retry must return a number of milliseconds from 0, not undefined',
  );
  assert.strictEqual(refusal.cause, error);
  assertSuppressed(
    thrownBy(() => run(() => raise(failure))),
    failure,
    error,
  );
});

test('an endless retry whose waits are skipped lets timers run', async () => {
  const undo = limitRetries({ delay: 0 });
  let isReady = false;
  void sleep(5).then(() => (isReady = true));
  const run = guard(async () => isReady || fail(), Retry({ attempts: Infinity, delay: HOUR }));
  assert.isTrue(await run().finally(undo));
});

test('a skipped wait does not overtake a timer that was set before it', async () => {
  const undo = limitRetries({ delay: 0 });
  const results = [];
  for (let round = 0; round < 20; round++) {
    let isReady = false;
    setTimeout(() => (isReady = true));
    const run = guard(async () => isReady || fail(), Retry({ attempts: 2, delay: HOUR }));
    results.push(await run().catch(() => false));
  }
  undo();
  assert.notInclude(results, false);
});
