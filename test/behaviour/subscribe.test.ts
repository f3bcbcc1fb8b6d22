import { assert } from 'chai';
import { applyRules, Ensure, guard, Rescuable, Rescue, Retry, subscribe } from 'rescata';
import { test } from 'vitest';
import {
  Base,
  consoleErrors,
  fail,
  Other,
  raise,
  rejectionOf,
  rescued,
  thrownBy,
} from './probes.js';

const TYPES = ['retried', 'rescued', 'escaped'];

async function eventsOf(action) {
  const events = [];
  const unsubscribe = subscribe(TYPES, (event) => events.push(event));
  try {
    await action();
  } finally {
    unsubscribe();
  }
  return events;
}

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
  const [first, second] = [subscribe(TYPES, listener), subscribe(TYPES, listener)];
  first();
  first();
  run(new Base());
  assert.strictEqual(count, 1);
  let third;
  const once = subscribe(TYPES, () => {
    once();
    third = subscribe(TYPES, listener);
  });
  run(new Base());
  second();
  third();
  run(new Base());
  assert.strictEqual(count, 2);
});

test('unsubscribing silences that listener and no other', () => {
  const heard = [];
  const [first, second] = ['first', 'second'].map((name) =>
    subscribe(TYPES, () => heard.push(name)),
  );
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
  const unsubscribe = subscribe(TYPES, () => raise(failure));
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
  const unsubscribe = subscribe(TYPES, (event) => events.push(event));
  for (const type of [Adopted, Spied]) thrownBy(() => new type().run());
  unsubscribe();
  assert.deepEqual(events, []);
});
