import { assert } from 'chai';
import {
  applyRules,
  causedBy,
  Ensure,
  guard,
  InvalidRuleError,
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
  refuses,
  rejectionOf,
  rescued,
  Sub,
  thrownBy,
} from './probes.js';

async function eventsOf(action) {
  const events = [];
  const unsubscribe = subscribe((event) => events.push(event));
  try {
    await action();
  } finally {
    unsubscribe();
  }
  return events;
}

test('every matching reporter is told once, top to bottom, before the rescuer', () => {
  const log = [];
  class Service {
    @Rescue(() => log.push('rescuer'))
    @Report('tell')
    @Report({ in: Other, with: () => log.push('other') })
    @Report({ in: [Base, Sub], with: () => log.push('base') })
    run(error) {
      raise(error);
    }
    tell(error, call) {
      log.push(this, error, call.name);
    }
  }
  const [service, error] = [new Service(), new Sub()];
  service.run(error);
  assert.sameOrderedMembers(log, [service, error, 'run', 'base', 'rescuer']);
});

test('a reporter without `in` hears of any thrown value, each time if it is no object', () => {
  const heard = [];
  const run = guard(
    raise,
    Report((thrown) => heard.push(thrown)),
  );
  for (const thrown of ['text', 'text', undefined, null])
    assert.strictEqual(
      thrownBy(() => run(thrown)),
      thrown,
    );
  assert.deepEqual(heard, ['text', 'text', undefined, null]);
});

test('each reporter hears of one error once, however many calls it passes through', () => {
  const heard = [];
  @Report((_error, call) => heard.push(`first ${call.name}`))
  @Report({ in: causedBy(Base), with: (_error, call) => heard.push(`second ${call.name}`) })
  class Service {
    outer() {
      this.inner();
    }
    inner() {
      raise(new Base());
    }
  }
  thrownBy(() => new Service().outer());
  thrownBy(() => new Service().outer());
  assert.deepEqual(heard, ['first inner', 'second inner', 'first inner', 'second inner']);
});

test('a reporter is not awaited', async () => {
  const run = guard(
    async () => raise(new Base()),
    Report(() => new Promise(() => {})),
    Rescue(() => 'rescued'),
  );
  assert.strictEqual(await run(), 'rescued');
});

test('a reporter that throws, rejects or is missing goes to the console and changes nothing', async () => {
  const [error, thrown, rejected] = [new Base(), new Other(), new Other()];
  const run = guard(
    raise,
    Report(() => raise(thrown)),
    Report('gone'),
    Report(async () => raise(rejected)),
  );
  const logged = await consoleErrors(() =>
    assert.strictEqual(
      thrownBy(() => run(error)),
      error,
    ),
  );
  assert.sameOrderedMembers(logged, [thrown, logged[1], rejected]);
  assert.instanceOf(logged[1], InvalidRuleError);
  assert.strictEqual(
    logged[1].message,
    `raise: @Report names 'gone', but the call has no \`this\` to look it up on`,
  );
  assert.strictEqual(logged[1].cause, error);
});

test('a listener hears of retries, rescues and escapes, and of no success', async () => {
  const [base, other] = [new Base(), new Other()];
  const run = guard(
    async (error) => error && raise(error),
    Retry({ in: Base, attempts: 2 }),
    Rescue({ in: Base, with: async () => {} }),
    Ensure(() => {}),
  );
  const events = await eventsOf(async () => {
    await run();
    await run(base);
    await rejectionOf(run(other));
  });
  assert.deepEqual(
    events.map(({ type, call }) => [type, call.attempts, call.args]),
    [
      ['retried', 1, [base]],
      ['rescued', 2, [base]],
      ['escaped', 1, [other]],
    ],
  );
  assert.sameOrderedMembers(
    events.map(({ error }) => error),
    [base, base, other],
  );
});

test('a translation escapes, with the new error in the event and the old one in its call', async () => {
  const base = new Base();
  const events = await eventsOf(() => thrownBy(() => guard(raise, Rescue({ as: Other }))(base)));
  assert.deepEqual(
    events.map(({ type }) => type),
    ['escaped'],
  );
  assert.instanceOf(events[0].error, Other);
  assert.strictEqual(events[0].call.thrown, base);
});

test('each scope tells of an error once, even across super', async () => {
  @Rescue(() => 'rescued')
  class Parent {
    run() {
      raise(new Base());
    }
  }
  @Ensure(() => {})
  class Child extends Parent {
    run() {
      return super.run();
    }
  }
  const events = await eventsOf(() => new Child().run());
  assert.deepEqual(
    events.map(({ type }) => type),
    ['escaped', 'rescued'],
  );
});

test('subscriptions are independent, and one made during an event waits for the next', () => {
  const run = guard(
    raise,
    Rescue(() => {}),
  );
  let count = 0;
  const listener = () => count++;
  const [first, second] = [subscribe(listener), subscribe(listener)];
  first();
  first();
  run(new Base());
  assert.strictEqual(count, 1);
  let third;
  const once = subscribe(() => (once(), (third = subscribe(listener))));
  run(new Base());
  second();
  third();
  run(new Base());
  assert.strictEqual(count, 2);
});

test('unsubscribing silences that listener and no other', () => {
  const heard = [];
  const [first, second] = ['first', 'second'].map((name) => subscribe(() => heard.push(name)));
  first();
  guard(
    raise,
    Rescue(() => {}),
  )(new Base());
  second();
  assert.deepEqual(heard, ['second']);
});

test('a listener that throws goes to the console and changes nothing', async () => {
  const failure = new Other();
  const unsubscribe = subscribe(() => raise(failure));
  const logged = await consoleErrors(() =>
    assert.strictEqual(
      guard(
        raise,
        Rescue(() => 'rescued'),
      )(new Base()),
      'rescued',
    ),
  ).finally(unsubscribe);
  assert.sameOrderedMembers(logged, [failure]);
});

test("a reporter's `when` that throws goes to the console, and the rescuer still runs", async () => {
  const fault = new Other();
  const run = guard(
    raise,
    Report({ when: () => raise(fault), with: () => assert.fail('reported') }),
    Rescue((error) => error),
  );
  const error = new Base();
  assert.sameMembers(await consoleErrors(() => assert.strictEqual(run(error), error)), [fault]);
});

test('a reporter that is named twice hears once, and one that does not match is silent', async () => {
  let reports = 0;
  const reporter = () => reports++;
  const run = guard(fail, Report(reporter), Report(reporter), Report({ in: Other, with: fail }));
  assert.deepEqual([await consoleErrors(() => thrownBy(run)), reports], [[], 1]);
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

test('with `once: false`, a reporter hears of an error at every scope that it passes', () => {
  for (const [once, expected] of [
    [undefined, ['inner']],
    [true, ['inner']],
    [false, ['inner', 'outer']],
  ]) {
    const told = [];
    class Link {
      constructor(label, next) {
        Object.assign(this, { label, next });
      }
      @Report({ with: 'tell', once })
      run() {
        return this.next ? this.next.run() : fail();
      }
      tell() {
        told.push(this.label);
      }
    }
    thrownBy(() => new Link('outer', new Link('inner')).run());
    assert.deepEqual(told, expected);
  }
  refuses(
    () => Report({ with() {}, once: 'no' }),
    `"once" of @Report must be true or false, not 'no'`,
  );
});
