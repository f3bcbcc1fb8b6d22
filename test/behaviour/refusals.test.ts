import { assert } from 'chai';
import { anything, applyRules, backoff, causedBy, Ensure, explain, guard, InvalidRuleError, lazy, matching, policy, Report, Rescuable, Rescue, Retry, subscribe } from 'rescata';
import { test } from 'vitest';
import { Base, refuses, thrownBy } from './probes.js';

const noop = () => {};
class Service {
  run() {}
  get size() {
    return 1;
  }
}
const cycle = {};
cycle.self = [cycle];

const HANDLER = 'a method name or a function; an error class belongs in "in"';
const MATCHER = 'an error class, matching(predicate) or a shape such as { code: 42 }';
const SELECTION = 'a method name, a RegExp or an array of them';
const EXISTING = 'the name of a method that exists';
const WAIT = 'a finite number, 0 or more';
const RULES = 'parentheses and rules such as Rescue()';
const GUARDABLE = 'a function or an object; applyRules() for a class';

for (const [action, received, fix] of [
  [() => Rescue(), '@Rescue "with" received undefined', HANDLER],
  [() => Rescue({ in: Base }), '@Rescue "with" received undefined', HANDLER],
  [() => Rescue(Base), '@Rescue "with" received Base', HANDLER],
  [() => Rescue(TypeError), '@Rescue "with" received TypeError', HANDLER],
  [() => Rescue(''), `@Rescue "with" received ''`, HANDLER],
  [() => Rescue(null), '@Rescue "with" received null', HANDLER],
  [() => Rescue({ with: Service }), '@Rescue "with" received Service', HANDLER],
  [() => Rescue({ with: cycle }), '@Rescue "with" received { self: [{ self: [{ self: an object }] }] }', HANDLER],
  [() => Rescue({ with: [[[[[[1]]]]]] }), '@Rescue "with" received [[[[[an object]]]]]', HANDLER],
  [() => Rescue({ with: noop, ensuring: 1 }), '@Rescue "ensuring" received 1', HANDLER],
  [() => Rescue({ with: noop, as: Base }), '@Rescue "as" received Base', 'either "with" or "as"'],
  [() => Rescue({ as: 'Base' }), `@Rescue "as" received 'Base'`, 'an error class or a function'],
  [() => Rescue({ as: Service }), '@Rescue "as" received Service', 'an error class or a function'],
  [() => Rescue({ with: noop, when: true }), '@Rescue "when" received true', 'a sync function'],
  [() => Rescue({ with: noop, async when() {} }), '@Rescue "when" received when', 'a sync function'],
  [() => Ensure(), '@Ensure "with" received undefined', HANDLER],
  [() => Ensure({ with: noop, on: 'always' }), `@Ensure "on" received 'always'`, "'success' or 'failure'"],
  [() => Ensure({ with: noop, in: Base }), '@Ensure "in" received Base', 'a known option: with, on, only, except, static, inherited'],
  [() => Report({ in: Base }), '@Report "with" received undefined', HANDLER],
  [() => Retry(3), '@Retry received 3', 'an object of options'],
  ...[0, 1.5, NaN].map((attempts) => [() => Retry({ attempts }), `@Retry "attempts" received ${attempts}`, 'a whole number, 1 or more']),
  [() => Retry({ attempts: '3' }), `@Retry "attempts" received '3'`, 'a whole number, 1 or more'],
  [() => Retry({ attempts: Infinity }), '@Retry "attempts" received Infinity', 'a "delay" too'],
  ...[-1, NaN, Infinity].map((delay) => [() => Retry({ delay }), `@Retry "delay" received ${delay}`, `${WAIT} or a function`]),
  [() => Retry({ within: -1 }), '@Retry "within" received -1', 'a number, 0 or more'],
  [() => Retry({ within: '1' }), `@Retry "within" received '1'`, 'a number, 0 or more'],
  [() => Retry({ signal: new AbortController() }), '@Retry "signal" received an object', 'an AbortSignal or a function'],
  [() => Retry({ before: { a: 1, b: /c/ } }), '@Retry "before" received { a: 1, b: /c/ }', HANDLER],
  [() => Retry({ only: [] }), '@Retry "only" received []', SELECTION],
  [() => Retry({ except: ['run', 1] }), `@Retry "except" received ['run', 1]`, SELECTION],
  [() => Retry({ static: 1 }), '@Retry "static" received 1', 'true or false'],
  [() => Retry({ inherited: 0 }), '@Retry "inherited" received 0', 'true or false'],
  [() => backoff(100), 'backoff() received 100', 'an object of options'],
  [() => backoff({ initial: -1 }), 'backoff() "initial" received -1', WAIT],
  [() => backoff({ factor: 0.5 }), 'backoff() "factor" received 0.5', 'a finite number, 1 or more'],
  [() => backoff({ factor: Infinity }), 'backoff() "factor" received Infinity', 'a finite number, 1 or more'],
  [() => backoff({ max: NaN }), 'backoff() "max" received NaN', 'a number, 0 or more'],
  [() => backoff({ toString: 1 }), 'backoff() "toString" received 1', 'a known option: initial, factor, max, jitter'],
  [() => matching(Base), 'matching() received Base', 'a sync function'],
  [() => lazy(Base), 'lazy() received Base', 'a sync function'],
  [() => causedBy('Base'), `causedBy() received 'Base'`, MATCHER],
  [() => policy(Rescue), `@policy received ${Rescue.name}`, RULES],
  [() => guard(noop, () => {}), 'guard() received a function', RULES],
  [() => guard(null), 'guard() received null', GUARDABLE],
  [() => guard(Service), 'guard() received Service', GUARDABLE],
  [() => guard(noop, Retry({ except: 'run' })), `@Retry "except" received 'run'`, 'this option only on a class'],
  [() => guard({}, Retry({ static: true })), '@Retry "static" received true', 'this option only on a class'],
  [() => guard(new Service(), Retry({ only: 'size' })), `@Retry "only" received 'size'`, EXISTING],
  [() => applyRules(new Service()), 'applyRules() received an object', 'a class'],
  [() => applyRules(Service, undefined), 'applyRules() received undefined', RULES],
  [() => applyRules(Service, Retry({ only: 'size' })), `@Retry "only" received 'size'`, EXISTING],
  [() => applyRules(Service, Retry({ only: 'constructor' })), `@Retry "only" received 'constructor'`, EXISTING],
  [() => applyRules(Service, Retry({ only: 'run', static: true })), `@Retry "only" received 'run'`, EXISTING],
  [() => Rescuable(undefined), 'Rescuable() received undefined', 'a class'],
  [() => subscribe('log'), `subscribe() received 'log'`, 'a function'],
  [() => explain(noop, 'run'), 'explain() received noop', 'a class'],
  [() => explain(Service, 'walk'), `explain() received 'walk'`, EXISTING],
]) {
  test(`${received} and refuses it`, () => void refuses(action, `${received}: use ${fix}`));
}

for (const [matcher, received, fix] of [
  ['ENOENT', "'ENOENT'", MATCHER],
  [Date, 'Date', MATCHER],
  [noop, 'noop', MATCHER],
  [/locked/, '/locked/', MATCHER],
  [new Base(), 'an object', MATCHER],
  [null, 'null', MATCHER],
  [{ code: undefined }, '{ code: undefined }', MATCHER],
  [undefined, 'undefined', 'lazy(() => TheError) if an import is circular'],
  [Array(1), 'undefined', 'lazy(() => TheError) if an import is circular'],
  [[], '[]', 'one that is not empty'],
  [{}, '{ }', 'one that is not empty'],
  [{ code: [] }, '[]', 'one that is not empty'],
  [{ response: {} }, '{ }', 'one that is not empty'],
  [{ cause: Base }, 'Base', 'plain values in a shape'],
]) {
  test(`the matcher ${received} is refused in \`in\` and \`unless\`, also inside arrays`, () => {
    for (const option of ['in', 'unless']) {
      for (const value of [matcher, [Base, [matcher]]]) {
        refuses(() => Rescue({ [option]: value, with: noop }), `@Rescue "${option}" received ${received}: use ${fix}`);
      }
    }
  });
}

test('a matcher inside a shape is refused', () => {
  assert.include(thrownBy(() => Retry({ in: { cause: anything } })).message, 'use plain values in a shape');
});

test('a refusal is a TypeError named InvalidRuleError', () => {
  const refusal = thrownBy(() => Rescue());
  assert.instanceOf(refusal, TypeError);
  assert.strictEqual(refusal.name, 'InvalidRuleError');
});

test('an option set to undefined counts as left out, and a limit may be 0', () => {
  const rule = Retry({ attempts: undefined, when: undefined, only: undefined, within: 0, delay: 0 });
  assert.strictEqual(guard(() => 'result', rule, Retry({ attempts: Infinity, delay: 0 }))(), 'result');
});

test('a function whose name starts with "class" is a function', () => {
  const { classify } = { classify(error) { return error.name; } };
  assert.strictEqual(guard(JSON.parse, Rescue(classify))('{'), 'SyntaxError');
});

test('a decorator without parentheses is refused, on a member and on a class', () => {
  for (const decorator of [Rescue, Ensure, Retry, Report, policy]) {
    const onMember = () => {
      class Bare {
        @decorator
        run() {}
      }
      return Bare;
    };
    const onClass = () => {
      @decorator
      class Bare {}
      return Bare;
    };
    for (const define of [onMember, onClass]) assert.throws(define, InvalidRuleError, 'use parentheses and ');
  }
});

test('class options on a member are refused when the class is defined', () => {
  for (const [option, value] of Object.entries({ only: /run/, except: /run/, static: false, inherited: true })) {
    refuses(() => {
      class Bare {
        @Ensure({ with: noop, [option]: value })
        run() {}
      }
      return Bare;
    }, `@Ensure "${option}" received ${value}: use this option only on a class`);
  }
});

test('a name in `only` that no method has is refused, and nothing is covered', () => {
  const { run } = Service.prototype;
  refuses(() => applyRules(Service, Retry(), Retry({ static: true, only: 'make' })), `@Retry "only" received 'make': use ${EXISTING}`);
  assert.strictEqual(Service.prototype.run, run);
  refuses(() => {
    @Retry({ only: ['run', 'wlak'] })
    class Child extends Service {}
    return Child;
  }, `@Retry "only" received 'wlak': use ${EXISTING}`);
});
