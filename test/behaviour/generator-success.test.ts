import { assert } from 'chai';
import { applyRules, Ensure, guard, InvalidRuleError, policy } from 'rescata';
import { test } from 'vitest';
import { generatorOf, KINDS, WAYS } from './iterating.js';
import { refusesOn, thrownBy } from './probes.js';

const SENTENCE = `each: @Ensure with on: 'success' cannot cover a generator, as it would also run if the reader's loop throws: put its code after the method's last yield, or drop "on" and have it read call.outcome and call.closed`;

const acknowledging = (options) => Ensure({ on: 'success', with() {}, ...options });

test('an ensurer for success is refused on a generator method, with its cures', () => {
  function define() {
    class Feed {
      @acknowledging()
      async *each() {}
    }
    return Feed;
  }
  refusesOn('Feed', define, SENTENCE);
});

for (const kind of KINDS) {
  for (const [way, cover] of Object.entries(WAYS)) {
    test(`${kind}, ${way}: it is refused before any call, and one for failure is not`, () => {
      const each = generatorOf(kind, function* () {});
      const refusal = thrownBy(() => cover(each, (named) => [acknowledging(named)]));
      assert.instanceOf(refusal, InvalidRuleError);
      assert.include(refusal.message, "on: 'success' cannot cover a generator");
      assert.isFunction(cover(each, (named) => [acknowledging({ ...named, on: 'failure' })]));
    });
  }
}

test('a guarded object with no generator takes such an ensurer', () => {
  const log = [];
  guard({ size: 1, save() {} }, acknowledging({ with: () => log.push('saved') })).save();
  assert.deepEqual(log, ['saved']);
});

test("a class's rule is refused for a subclass's generator too, unless it leaves that out", () => {
  function define(options) {
    @acknowledging(options)
    class Parent {
      save() {}
    }
    @policy()
    class Feed extends Parent {
      *each() {}
    }
    return Feed;
  }
  refusesOn('Feed', () => define({}), SENTENCE);
  const type = define({ except: /^each$/ });
  const { each } = type.prototype;
  thrownBy(() => applyRules(type, acknowledging({ only: 'each' })));
  assert.strictEqual(type.prototype.each, each);
});
