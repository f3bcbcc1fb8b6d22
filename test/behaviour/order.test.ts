import { assert } from 'chai';
import { anything, guard, lazy, matching, Rescue } from 'rescata';
import { test } from 'vitest';
import { Base, Other, raise, Sub } from './probes.js';

/** The position of the rule that wins. */
const winner = (thrown, ...rules) =>
  guard(raise, ...rules.map((options, index) => Rescue({ ...options, with: () => index })))(thrown);

const always = () => true;

test('specific-first and general-first lists both do what their author meant', () => {
  class Service {
    @Rescue({ in: Sub, with: () => 'sub' })
    @Rescue({ in: Base, with: () => 'base' })
    @Rescue(() => 'error')
    @Rescue({ in: anything, with: () => 'anything' })
    ruby(thrown) {
      raise(thrown);
    }
    @Rescue({ in: anything, with: () => 'anything' })
    @Rescue(() => 'error')
    @Rescue({ in: Base, with: () => 'base' })
    @Rescue({ in: Sub, with: () => 'sub' })
    rails(thrown) {
      raise(thrown);
    }
  }
  for (const name of ['ruby', 'rails']) {
    const results = [new Sub(), new Base(), new Other(), 'text'].map((thrown) =>
      new Service()[name](thrown),
    );
    assert.deepEqual(results, ['sub', 'base', 'error', 'anything']);
  }
});

test('of two equal clauses the upper wins', () => {
  for (const options of [
    {},
    { in: Base },
    { in: anything },
    { in: { name: 'Error' } },
    { in: Base, when: always },
  ]) {
    assert.strictEqual(winner(new Sub(), options, options), 0);
  }
  assert.strictEqual(winner(new Sub(), {}, { in: Error }), 0);
});

test('a class covers itself with a when or an unless', () => {
  assert.strictEqual(winner(new Base(), { in: Base }, { in: Base, when: always }), 1);
  assert.strictEqual(winner(new Base(), { in: Base }, { in: Base, unless: Sub }), 1);
});

test('a clause with a when or an unless covers nothing', () => {
  assert.strictEqual(winner(new Sub(), { in: Base, when: always }, { in: Sub }), 0);
  assert.strictEqual(winner(new Sub(), { unless: Other }, { in: Sub }), 0);
});

test('Error and anything cover shapes and predicates, and a class does not', () => {
  for (const lower of [{ in: { name: 'Error' } }, { in: matching(always) }]) {
    assert.strictEqual(winner(new Sub(), {}, lower), 1);
    assert.strictEqual(winner(new Sub(), { in: anything }, lower), 1);
    assert.strictEqual(winner(new Sub(), { in: Base }, lower), 0);
    assert.strictEqual(winner(new Sub(), lower, { in: Sub }), 0);
  }
  assert.strictEqual(winner(new Sub(), {}, { in: anything, when: always }), 0);
});

test('a clause moves only as far as the first clause that covers it', () => {
  assert.strictEqual(winner(new Sub(), { in: matching(always) }, { in: Base }, { in: Sub }), 0);
  assert.strictEqual(winner(new Sub(), { in: Base }, { in: matching(always) }, { in: Sub }), 2);
  assert.strictEqual(winner(new Sub(), { in: Other }, { in: matching(always) }, { in: Sub }), 1);
});

test('each matcher of an array is a clause of its own', () => {
  const rules = [{ in: [Base, RangeError] }, { in: [Error, Sub] }];
  assert.deepEqual(
    [new Sub(), new Base(), new Other()].map((thrown) => winner(thrown, ...rules)),
    [1, 0, 1],
  );
});

test('lazy counts as its class, from the moment it has one', () => {
  assert.strictEqual(winner(new Sub(), { in: lazy(() => Base) }, { in: Sub }), 1);
  let type = undefined;
  const run = guard(
    raise,
    Rescue({ in: Base, with: () => 'base' }),
    Rescue({ in: lazy(() => type), with: () => 'sub' }),
  );
  assert.strictEqual(run(new Sub()), 'base');
  type = Sub;
  assert.strictEqual(run(new Sub()), 'sub');
});

test('the order is worked out once, not for every error', () => {
  let reads = 0;
  const watched = new Proxy(Base, {
    get: (type, key) => {
      if (key === 'name') reads++;
      return type[key];
    },
  });
  const run = guard(raise, Rescue({ in: lazy(() => watched), with: () => reads }));
  assert.strictEqual(run(new Base()), run(new Base()));
});
