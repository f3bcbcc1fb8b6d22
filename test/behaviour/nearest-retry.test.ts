import { assert } from 'chai';
import { anything, applyRules, guard, Rescue, Retry } from 'rescata';
import { test } from 'vitest';
import { Base, endsOf, fail, foreign, Other, raise, sleep, thrownBy } from './probes.js';

const retry = (options) => Retry({ delay: 0, ...options });

/** How often `work` runs in a call of what `make` builds around it, as a sync and as an async method. */
async function attemptsOf(make, work = fail) {
  const counts = [];
  for (const isAsync of [false, true]) {
    let count = 0;
    const counted = () => {
      count++;
      return isAsync ? Promise.resolve().then(work) : work();
    };
    await endsOf(make(counted));
    counts.push(count);
  }
  assert.strictEqual(counts[0], counts[1]);
  return counts[0];
}

/** A call of a method that has one rule, in a class that has another. */
const under = (outer, inner) => (work) => {
  @outer
  class Cards {
    @inner
    charge() {
      return work();
    }
  }
  return () => new Cards().charge();
};

test("a method's Retry decides, with fewer attempts than its class's or with more", async () => {
  for (const attempts of [1, 5]) {
    assert.strictEqual(await attemptsOf(under(retry(), retry({ attempts }))), attempts);
  }
  assert.deepEqual(await endsOf(under(retry(), retry())(fail)), ['attempts']);
});

test('a thrown primitive is not retried again either', async () => {
  const make = under(retry({ in: anything }), retry({ in: anything, attempts: 2 }));
  assert.strictEqual(await attemptsOf(make, () => raise('declined')), 2);
});

test("a class's Retry decides before its parent's, whatever an `as` between them makes", async () => {
  const make = (work) => {
    @retry()
    class Root {}
    @Rescue({ as: Other })
    class Translating extends Root {}
    @retry({ attempts: 2 })
    class Cards extends Translating {
      charge() {
        return work();
      }
    }
    return () => new Cards().charge();
  };
  assert.strictEqual(await attemptsOf(make), 2);
});

test('no rule of a guard, or above another decorator, retries what was given up on', async () => {
  const passing = foreign(
    (method) =>
      function () {
        return method.call(this);
      },
  );
  const inner = retry({ attempts: 2 });
  function cardsOf(work) {
    class Cards {
      @inner
      charge() {
        return work();
      }
      @retry()
      @passing
      @inner
      wrapped() {
        return work();
      }
    }
    return new Cards();
  }
  const makers = [
    (work) => () => guard(guard(cardsOf(work), retry()), retry()).charge(),
    (work) => () => cardsOf(work).wrapped(),
    (work) => guard(cardsOf(work).charge, retry()),
    (work) => guard(guard(work, inner), retry()),
    (work) => () => guard({ charge: guard(work, inner) }, retry()).charge(),
  ];
  for (const make of makers) assert.strictEqual(await attemptsOf(make), 2);
});

test('a result that `until` has given up on is not asked for again, nor is a fallback', async () => {
  const polling = (attempts) => retry({ attempts, until: () => false });
  for (const result of [() => 'queued', () => ({})]) {
    assert.strictEqual(await attemptsOf(under(polling(3), polling(2)), result), 2);
  }
  const rescuing = (work) =>
    guard(
      guard(
        work,
        retry({ attempts: 2 }),
        Rescue(() => null),
      ),
      polling(3),
    );
  assert.strictEqual(await attemptsOf(rescuing), 2);
});

test("a generator's Retry decides too", () => {
  let attempts = 0;
  @retry({ only: 'each' })
  class Feed {
    @retry({ attempts: 2 })
    *each() {
      attempts++;
      yield fail();
    }
  }
  assert.instanceOf(
    thrownBy(() => new Feed().each().next()),
    Base,
  );
  assert.strictEqual(attempts, 2);
});

test('an error that the nearer rule does not take is retried, and so is one that `before` mends', async () => {
  assert.strictEqual(await attemptsOf(under(retry(), retry({ in: Other, attempts: 2 }))), 3);
  assert.strictEqual(await attemptsOf(under(retry({ before() {} }), retry({ attempts: 2 }))), 6);
});

test('a give-up in another method, object, function or call is retried', async () => {
  const inner = retry({ attempts: 2 });
  function classOf(work) {
    class Cards {
      @retry()
      pay() {
        return this.charge();
      }
      @inner
      charge(depth = 0) {
        return depth > 0 ? this.charge(depth - 1) : work();
      }
    }
    return Cards;
  }
  const delegating = (work) => {
    const cards = new (classOf(work))();
    return () => guard({ charge: () => cards.charge() }, retry()).charge();
  };
  const calling = (work) => {
    const charge = guard(() => work(), inner);
    return guard(() => charge(), retry());
  };
  assert.strictEqual(await attemptsOf((work) => () => new (classOf(work))().pay()), 6);
  assert.strictEqual(await attemptsOf(delegating), 6);
  assert.strictEqual(await attemptsOf(calling), 6);
  assert.strictEqual(await attemptsOf((work) => () => new (classOf(work))().charge(1)), 4);
});

test('a give-up in an earlier call does not stop a later one that meets the same error', async () => {
  const error = new Base();
  let attempts = 0;
  class Cards {
    @retry({ attempts: 1, when: (_error, { args }) => args[0] })
    async charge() {
      await sleep(attempts++);
      raise(error);
    }
  }
  applyRules(Cards, retry());
  const cards = new Cards();
  await endsOf(() => cards.charge(true));
  await endsOf(() => cards.charge(false));
  assert.strictEqual(attempts, 1 + 3);
});
