// The `report` option of @Retry.
import { assert } from 'chai';
import { causedBy, explain, guard, InvalidRuleError, limitRetries, Rescue, Retry } from 'rescata';
import { test } from 'vitest';
import {
  Base,
  consoleErrors,
  endsOf,
  fail,
  heard,
  Other,
  raise,
  refuses,
  rejectionOf,
  rescued,
  sleep,
  thrownBy,
} from './probes.js';

const HOUR = 3_600_000;

const failLater = async () => fail();

/** What `report` is told, as `[call.attempts, delay, maxAttempts]`, whether or not the call fails. */
async function reportsOf(options, body = failLater, use = (result) => result) {
  const told = [];
  const report = (_error, call, next) => told.push([call.attempts, next.delay, next.maxAttempts]);
  await endsOf(() => use(guard(body, Retry({ ...options, report }))()));
  return told;
}

test('it hears of each failed attempt, the last included, before the wait and `before`', async () => {
  const [log, errors] = [[], []];
  class Feed {
    @Retry({
      delay: 1,
      before: () => log.push('before'),
      report(error, call, next) {
        assert.sameOrderedMembers([this, error, call.thrown], [feed, errors.at(-1), error]);
        log.push(next);
        queueMicrotask(() => log.push('waiting'));
      },
    })
    @Rescue(() => log.push('rescued'))
    async load() {
      errors.push(new Base());
      raise(errors.at(-1));
    }
  }
  const feed = new Feed();
  await feed.load();
  const retried = [{ delay: 1, maxAttempts: 3 }, 'waiting', 'before'];
  const last = [{ delay: undefined, maxAttempts: 3 }, 'rescued', 'waiting'];
  assert.deepEqual(log, [...retried, ...retried, ...last]);
});

test('it hears of no success, and of no error that its rule does not take', async () => {
  assert.deepEqual(await reportsOf({}, rescued), []);
  const errors = [new Base(), new Other()];
  assert.deepEqual(await reportsOf({ in: Base }, () => raise(errors.shift())), [[1, 0, 3]]);
});

test('of two rules, only the one that takes the error is told', () => {
  const told = [];
  const ruleFor = (type) => Retry({ in: type, attempts: 2, report: () => told.push(type) });
  const errors = [new Base(), new Other(), new Base()];
  thrownBy(guard(() => raise(errors.shift()), ruleFor(Base), ruleFor(Other)));
  assert.deepEqual(told, [Base, Other, Base]);
});

test("its figures are those of 'retryScheduled', also under a cap and in a sync call", async () => {
  const undo = limitRetries({ attempts: 2, delay: 0 });
  for (const [body, delay] of [
    [failLater, HOUR],
    [fail, 0],
  ]) {
    let told;
    const [event] = await heard('retryScheduled', async () => {
      told = await reportsOf({ attempts: 9, delay: HOUR }, body);
    });
    assert.deepEqual(told, [
      [1, delay, 2],
      [2, undefined, 2],
    ]);
    assert.deepEqual([event.delay, event.maxAttempts], [delay, 2]);
  }
  undo();
});

test('`delay` is undefined whenever it is clear that no attempt follows', async () => {
  const controller = new AbortController();
  const abortAndFail = async () => {
    controller.abort();
    fail();
  };
  for (const [options, maxAttempts, body] of [
    [{ attempts: 1 }, 1],
    [{ delay: HOUR, within: 1000 }, 3],
    [{ signal: controller.signal }, 3, abortAndFail],
    [{ delay: fail }, 3],
    [{ attempts: () => '3' }, 1],
  ]) {
    assert.deepEqual(await reportsOf(options, body), [[1, undefined, maxAttempts]]);
  }
});

test('an attempt is told once, even if its retry is then called off', async () => {
  assert.deepEqual(await reportsOf({ before: fail, delay: false }), [[1, 0, 3]]);
  const error = new Base();
  const remembering = () => ({
    then: (...handlers) => Promise.reject(error).then(...handlers),
    where() {
      return this;
    },
  });
  assert.deepEqual(await reportsOf({ delay: false }, remembering, (query) => query.where()), [
    [1, 0, 3],
  ]);
});

test('it gets what `before` gets: the inner error under `causedBy`, the result under `until`', () => {
  const inner = new Base();
  const told = [];
  const report = (first) => told.push(first);
  const wrapped = () => raise(new Other('', { cause: inner }));
  thrownBy(guard(wrapped, Retry({ in: causedBy(Base), attempts: 1, report })));
  guard(() => 'busy', Retry({ until: () => false, attempts: 1, report }))();
  assert.sameOrderedMembers(told, [inner, 'busy']);
});

test('it is not awaited, and what it throws or rejects with goes to the console', async () => {
  const never = () => new Promise(() => {});
  assert.instanceOf(await rejectionOf(guard(failLater, Retry({ report: never }))()), Base);
  const fault = new Other();
  for (const report of [() => raise(fault), async () => raise(fault)]) {
    const run = guard(
      fail,
      Retry({ report }),
      Rescue((_error, call) => call.attempts),
    );
    const logged = await consoleErrors(() => assert.strictEqual(run(), 3));
    assert.sameOrderedMembers(logged, [fault, fault, fault]);
  }
});

test('if it aborts, no wait starts', async () => {
  const controller = new AbortController();
  const options = { delay: HOUR, signal: controller.signal, report: () => controller.abort() };
  assert.deepEqual(await endsOf(guard(failLater, Retry(options))), ['aborted']);
});

test('on a class, an outer call that only passes an error on does not tell it', async () => {
  const told = [];
  @Retry({ helpers: true, attempts: 2, report: (_error, call) => told.push(call.name) })
  class Orders {
    async place() {
      await this.charge();
    }
    async charge() {
      await sleep();
      fail();
    }
  }
  await rejectionOf(new Orders().place());
  assert.deepEqual(told, ['charge', 'charge']);
});

test('on a class, the rule skips the calls that it makes', async () => {
  let logs = 0;
  @Retry({ attempts: 2, report: (_error, call) => call.self.log() })
  class Orders {
    place() {
      fail();
    }
    log() {
      logs++;
      raise(new Other());
    }
  }
  const logged = await consoleErrors(() => thrownBy(() => new Orders().place()));
  assert.deepEqual([logs, logged.length], [2, 2]);
});

test('it must be a function, and `explain` shows it', () => {
  refuses(() => Retry({ report: 'log' }), `"report" of @Retry must be a function, not 'log'`);
  assert.instanceOf(
    thrownBy(() => Retry({ report: Base })),
    InvalidRuleError,
  );
  function log() {}
  class Feed {
    @Retry({ report: log })
    load() {}
  }
  assert.include(explain(Feed, 'load'), '@Retry({ in: Error, report: log, attempts: 3 })');
});
