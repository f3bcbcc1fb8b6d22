import { assert } from 'chai';
import {
  anything,
  applyRules,
  backoff,
  causedBy,
  Ensure,
  explain,
  guard,
  InvalidRuleError,
  lazy,
  matching,
  policy,
  Report,
  Rescuable,
  Rescue,
  Retry,
  subscribe,
} from 'rescata';
import { test } from 'vitest';
import { Base, refuses, thrownBy } from './probes.js';

const noop = () => {};
async function isBusy() {}
class Service {
  run() {}
  get size() {
    return 1;
  }
}
const cycle = {};
cycle.self = [cycle];

const HANDLER = 'a method name or a function, and an error class only with "in"';
const MATCHER = 'an error class, matching(a function) or a non-empty shape of values';
const SELECTION = 'a method name, a RegExp or an array';
const EXISTING = 'a method name that exists';
const WAIT = 'a number from 0';
const RULES = 'parentheses and rules';
const GUARDABLE = 'a function, an object or applyRules()';

for (const [action, received, fix] of [
  [() => Rescue(), '@Rescue "with" received undefined', HANDLER],
  [() => Rescue({ in: Base }), '@Rescue "with" received undefined', HANDLER],
  [() => Rescue(Base), '@Rescue "with" received Base', HANDLER],
  [() => Rescue(TypeError), '@Rescue "with" received TypeError', HANDLER],
  [() => Rescue(''), `@Rescue "with" received ''`, HANDLER],
  [() => Rescue(null), '@Rescue "with" received null', HANDLER],
  [() => Rescue({ with: Service }), '@Rescue "with" received Service', HANDLER],
  [
    () => Rescue({ with: cycle }),
    '@Rescue "with" received { self: [{ self: [{ self: an object }] }] }',
    HANDLER,
  ],
  [() => Rescue({ with: [[[[[[1]]]]]] }), '@Rescue "with" received [[[[[an object]]]]]', HANDLER],
  [() => Rescue({ with: noop, ensuring: 1 }), '@Rescue "ensuring" received 1', HANDLER],
  [() => Rescue({ with: noop, as: Base }), '@Rescue "as" received Base', '"with" or "as"'],
  [() => Rescue({ as: 'Base' }), `@Rescue "as" received 'Base'`, 'an error class or a function'],
  [() => Rescue({ as: Service }), '@Rescue "as" received Service', 'an error class or a function'],
  [() => Rescue({ with: noop, when: true }), '@Rescue "when" received true', 'a sync function'],
  [() => Rescue({ with: noop, when: isBusy }), '@Rescue "when" received isBusy', 'a sync function'],
  [() => Ensure(), '@Ensure "with" received undefined', HANDLER],
  [
    () => Ensure({ with: noop, on: 'always' }),
    `@Ensure "on" received 'always'`,
    "'success' or 'failure'",
  ],
  [
    () => Ensure({ with: noop, in: Base }),
    '@Ensure "in" received Base',
    'one of the options with, on, only, except, static, inherited',
  ],
  [() => Report({ in: Base }), '@Report "with" received undefined', HANDLER],
  [() => Retry(3), '@Retry received 3', 'an object'],
  ...[0, 1.5, NaN].map((attempts) => [
    () => Retry({ attempts }),
    `@Retry "attempts" received ${attempts}`,
    'a whole number from 1',
  ]),
  [() => Retry({ attempts: '3' }), `@Retry "attempts" received '3'`, 'a whole number from 1'],
  [() => Retry({ attempts: Infinity }), '@Retry "attempts" received Infinity', 'a "delay"'],
  ...[-1, NaN, Infinity].map((delay) => [
    () => Retry({ delay }),
    `@Retry "delay" received ${delay}`,
    `${WAIT} or a function`,
  ]),
  [() => Retry({ within: -1 }), '@Retry "within" received -1', 'a number from 0'],
  [() => Retry({ within: '1' }), `@Retry "within" received '1'`, 'a number from 0'],
  [
    () => Retry({ signal: new AbortController() }),
    '@Retry "signal" received an object',
    'an AbortSignal or a function',
  ],
  [() => Retry({ before: { a: 1, b: /c/ } }), '@Retry "before" received { a: 1, b: /c/ }', HANDLER],
  [() => Retry({ only: [] }), '@Retry "only" received []', SELECTION],
  [() => Retry({ except: ['run', 1] }), `@Retry "except" received ['run', 1]`, SELECTION],
  [() => Retry({ static: 1 }), '@Retry "static" received 1', 'true or false'],
  [() => Retry({ inherited: 0 }), '@Retry "inherited" received 0', 'true or false'],
  [() => backoff(100), 'backoff() received 100', 'an object'],
  [() => backoff({ initial: -1 }), 'backoff() "initial" received -1', WAIT],
  [() => backoff({ factor: 0.5 }), 'backoff() "factor" received 0.5', 'a number from 1'],
  [() => backoff({ factor: Infinity }), 'backoff() "factor" received Infinity', 'a number from 1'],
  [() => backoff({ max: NaN }), 'backoff() "max" received NaN', 'a number from 0'],
  [
    () => backoff({ toString: 1 }),
    'backoff() "toString" received 1',
    'one of the options initial, factor, max, jitter',
  ],
  [() => matching(Base), 'matching() received Base', 'a sync function'],
  [() => lazy(Base), 'lazy() received Base', 'a sync function'],
  [() => causedBy('Base'), `causedBy() received 'Base'`, MATCHER],
  [() => policy(Rescue), `@policy received ${Rescue.name}`, RULES],
  [() => guard(noop, noop), 'guard() received noop', RULES],
  [() => guard(null), 'guard() received null', GUARDABLE],
  [() => guard(Service), 'guard() received Service', GUARDABLE],
  [
    () => guard(noop, Retry({ except: 'run' })),
    `@Retry "except" received 'run'`,
    'it only on a class',
  ],
  [() => guard({}, Retry({ static: true })), '@Retry "static" received true', 'it only on a class'],
  [() => guard(new Service(), Retry({ only: 'size' })), `@Retry "only" received 'size'`, EXISTING],
  [() => applyRules(new Service()), 'applyRules() received an object', 'a class'],
  [() => applyRules(Service, undefined), 'applyRules() received undefined', RULES],
  [() => applyRules(Service, Retry({ only: 'size' })), `@Retry "only" received 'size'`, EXISTING],
  [
    () => applyRules(Service, Retry({ only: 'constructor' })),
    `@Retry "only" received 'constructor'`,
    EXISTING,
  ],
  [
    () => applyRules(Service, Retry({ only: 'run', static: true })),
    `@Retry "only" received 'run'`,
    EXISTING,
  ],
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
  [undefined, 'undefined', 'lazy() if an import is circular'],
  [Array(1), 'undefined', 'lazy() if an import is circular'],
  [[], '[]', MATCHER],
  [{}, '{  }', MATCHER],
  [{ code: [] }, '[]', MATCHER],
  [{ response: {} }, '{  }', MATCHER],
  [{ cause: Base }, 'Base', MATCHER],
]) {
  test(`the matcher ${received} is refused in \`in\` and \`unless\`, also inside arrays`, () => {
    for (const option of ['in', 'unless']) {
      for (const value of [matcher, [Base, [matcher]]]) {
        refuses(
          () => Rescue({ [option]: value, with: noop }),
          `@Rescue "${option}" received ${received}: use ${fix}`,
        );
      }
    }
  });
}

test('a matcher inside a shape is refused', () => {
  assert.include(
    thrownBy(() => Retry({ in: { cause: anything } })).message,
    `received anything: use ${MATCHER}`,
  );
});

test('a refusal is a TypeError named InvalidRuleError', () => {
  const refusal = thrownBy(() => Rescue());
  assert.instanceOf(refusal, TypeError);
  assert.strictEqual(refusal.name, 'InvalidRuleError');
});

test('an option set to undefined counts as left out, and a limit may be 0', () => {
  const rule = Retry({
    attempts: undefined,
    when: undefined,
    only: undefined,
    within: 0,
    delay: 0,
  });
  assert.strictEqual(
    guard(() => 'result', rule, Retry({ attempts: Infinity, delay: 0 }))(),
    'result',
  );
});

test('a function whose name starts with "class" is a function', () => {
  const { classify } = {
    classify(error) {
      return error.name;
    },
  };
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
    for (const define of [onMember, onClass])
      assert.throws(define, InvalidRuleError, 'use parentheses and ');
  }
});

test('class options on a member are refused when the class is defined', () => {
  for (const [option, value] of Object.entries({
    only: /run/,
    except: /run/,
    static: false,
    inherited: true,
  })) {
    refuses(() => {
      class Bare {
        @Ensure({ with: noop, [option]: value })
        run() {}
      }
      return Bare;
    }, `@Ensure "${option}" received ${value}: use it only on a class`);
  }
});

test('a name in `only` that no method has is refused, and nothing is covered', () => {
  const { run } = Service.prototype;
  refuses(
    () => applyRules(Service, Retry(), Retry({ static: true, only: 'make' })),
    `@Retry "only" received 'make': use ${EXISTING}`,
  );
  assert.strictEqual(Service.prototype.run, run);
  refuses(() => {
    @Retry({ only: ['run', 'wlak'] })
    class Child extends Service {}
    return Child;
  }, `@Retry "only" received 'wlak': use ${EXISTING}`);
});
