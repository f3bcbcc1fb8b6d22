import { assert } from 'chai';
import {
  anything,
  applyRules,
  backoff,
  causedBy,
  Ensure,
  explain,
  guard,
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
import { Base, fail, refuses, refusesOn, rescued, thrownBy } from './probes.js';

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

const HANDLER = "must be a function or a method's name";
const SELECTION = "must be a method's name, a RegExp or a non-empty array of these";
const WAIT = 'a finite number of milliseconds from 0';
const LIMIT = 'must be a number of milliseconds from 0';
const COUNT = '"attempts" of @Retry must be a whole number from 1 or a function';
const ASYNC = 'must not be async: nothing would await its answer';
const RULES = 'takes rules such as Rescue(…), each with its parentheses';
const NO_RESCUER =
  '@Rescue needs "with", a rescuer that gives a result, or "as", an error to throw instead';
const NO_TRANSLATION = `"as" of @Rescue must be an error class, a function or a method's name`;
const CLASS_OPTIONS = 'only, except, static, inherited, helpers, outermost';

for (const [mistake, action, message] of [
  ['a Rescue with no options', () => Rescue(), NO_RESCUER],
  ['a Rescue with only a matcher', () => Rescue({ in: Base }), NO_RESCUER],
  [
    'an error class as a rescuer',
    () => Rescue(Base),
    '"with" of @Rescue is the error class Base: to match it, write in: Base',
  ],
  [
    'a built-in error class as a rescuer',
    () => Rescue(TypeError),
    '"with" of @Rescue is the error class TypeError: to match it, write in: TypeError',
  ],
  [
    'a class and a function as two arguments',
    () => Rescue(Base, noop),
    '@Rescue takes one argument: write @Rescue({ in: Base, with: handler })',
  ],
  [
    'a class and a name as two arguments',
    () => Rescue(Base, 'run'),
    '@Rescue takes one argument: write @Rescue({ in: Base, with: handler })',
  ],
  ['two numbers for Retry', () => Retry(3, 100), '@Retry takes one argument: write @Retry({ … })'],
  [
    'three arguments for Retry',
    () => Retry(Service, 3, 100),
    '@Retry takes one argument: write @Retry({ … })',
  ],
  ['an empty name as a rescuer', () => Rescue(''), `"with" of @Rescue ${HANDLER}, not ''`],
  ['null as a rescuer', () => Rescue(null), `"with" of @Rescue ${HANDLER}, not null`],
  [
    'a class as a rescuer',
    () => Rescue({ with: Service }),
    `"with" of @Rescue ${HANDLER}, not Service`,
  ],
  [
    'a circular object as a rescuer',
    () => Rescue({ with: cycle }),
    `"with" of @Rescue ${HANDLER}, not { self: [{ self: [{ self: an object }] }] }`,
  ],
  [
    'a deep array as a rescuer',
    () => Rescue({ with: [[[[[[1]]]]]] }),
    `"with" of @Rescue ${HANDLER}, not [[[[[an object]]]]]`,
  ],
  [
    'a misspelt option',
    () => Rescue({ wiht: noop }),
    `@Rescue has no option "wiht"; its options are in, unless, when, with, as, ensuring, ${CLASS_OPTIONS}`,
  ],
  [
    'a number as `ensuring`',
    () => Rescue({ with: noop, ensuring: 1 }),
    `"ensuring" of @Rescue ${HANDLER}, not 1`,
  ],
  [
    '`with` beside `as`',
    () => Rescue({ with: noop, as: Base }),
    '@Rescue has both "with" and "as", but can either give a result or throw: keep one of them',
  ],
  ['a number as `as`', () => Rescue({ as: 1 }), `${NO_TRANSLATION}, not 1`],
  ['a class of no errors as `as`', () => Rescue({ as: Service }), `${NO_TRANSLATION}, not Service`],
  [
    'a boolean as `when`',
    () => Rescue({ with: noop, when: true }),
    '"when" of @Rescue must be a function, not true',
  ],
  ['an async `when`', () => Rescue({ with: noop, when: isBusy }), `"when" of @Rescue ${ASYNC}`],
  [
    'an Ensure with no ensurer',
    () => Ensure(),
    "@Ensure needs an ensurer: give it a function or a method's name",
  ],
  [
    'an unknown `on`',
    () => Ensure({ with: noop, on: 'always' }),
    `"on" of @Ensure must be 'success' or 'failure', not 'always'`,
  ],
  [
    'a matcher on Ensure',
    () => Ensure({ with: noop, in: Base }),
    `@Ensure has no option "in"; its options are with, on, ${CLASS_OPTIONS}`,
  ],
  [
    'a Report with no reporter',
    () => Report({ in: Base }),
    `@Report needs a reporter: give "with" a function or a method's name`,
  ],
  ['a number as a reporter', () => Report(1), `"with" of @Report ${HANDLER}, not 1`],
  ['a number for the options of Retry', () => Retry(3), '@Retry takes an object of options, not 3'],
  ...[0, 1.5, NaN].map((attempts) => [
    `${attempts} attempts`,
    () => Retry({ attempts }),
    `${COUNT}, not ${attempts}`,
  ]),
  ['a string as `attempts`', () => Retry({ attempts: '3' }), `${COUNT}, not '3'`],
  [
    'an endless retry with no delay',
    () => Retry({ attempts: Infinity }),
    '@Retry with "attempts": Infinity needs a "delay", or it would spin',
  ],
  ...[-1, NaN, Infinity].map((delay) => [
    `a delay of ${delay}`,
    () => Retry({ delay }),
    `"delay" of @Retry must be ${WAIT} or a function, not ${delay}`,
  ]),
  [
    'backoff without parentheses',
    () => Retry({ delay: backoff }),
    '"delay" of @Retry is backoff itself, which makes a delay: write delay: backoff()',
  ],
  ['an async `until`', () => Retry({ until: isBusy }), `"until" of @Retry ${ASYNC}`],
  [
    'a negative `within`',
    () => Retry({ within: -1 }),
    `"within" of @Retry ${LIMIT} or a function, not -1`,
  ],
  [
    'a string as `within`',
    () => Retry({ within: '1' }),
    `"within" of @Retry ${LIMIT} or a function, not '1'`,
  ],
  [
    'a controller as a signal',
    () => Retry({ signal: new AbortController() }),
    '"signal" of @Retry must be an AbortSignal or a function, not an object',
  ],
  [
    'an object as `before`',
    () => Retry({ before: { a: 1, b: /c/ } }),
    `"before" of @Retry ${HANDLER}, not { a: 1, b: /c/ }`,
  ],
  ['an empty `only`', () => Retry({ only: [] }), `"only" of @Retry ${SELECTION}, not []`],
  [
    'a number in `except`',
    () => Retry({ except: ['run', 1] }),
    `"except" of @Retry ${SELECTION}, not ['run', 1]`,
  ],
  [
    'a number as `static`',
    () => Retry({ static: 1 }),
    '"static" of @Retry must be true or false, not 1',
  ],
  [
    'a number as `inherited`',
    () => Retry({ inherited: 0 }),
    '"inherited" of @Retry must be true or false, not 0',
  ],
  [
    'a string as `outermost`',
    () => Retry({ outermost: 'yes' }),
    `"outermost" of @Retry must be true or false, not 'yes'`,
  ],
  [
    'a number for the options of backoff',
    () => backoff(100),
    'backoff() takes an object of options, not 100',
  ],
  [
    'a negative first wait',
    () => backoff({ initial: -1 }),
    `"initial" of backoff() must be ${WAIT}, not -1`,
  ],
  [
    'a factor that shrinks',
    () => backoff({ factor: 0.5 }),
    '"factor" of backoff() must be a finite number from 1, not 0.5',
  ],
  [
    'an endless factor',
    () => backoff({ factor: Infinity }),
    '"factor" of backoff() must be a finite number from 1, not Infinity',
  ],
  [
    'a negative shortest wait',
    () => backoff({ min: -1 }),
    `"min" of backoff() must be ${WAIT}, not -1`,
  ],
  [
    'a shortest wait above the longest',
    () => backoff({ min: 2000, max: 1000 }),
    '"min" of backoff() is 2000, which is above its "max" of 1000',
  ],
  [
    'a shortest wait above the default of the longest',
    () => backoff({ min: 60_000 }),
    '"min" of backoff() is 60000, which is above its "max" of 30000',
  ],
  ['NaN as the longest wait', () => backoff({ max: NaN }), `"max" of backoff() ${LIMIT}, not NaN`],
  [
    'an option named like a member of Object',
    () => backoff({ toString: 1 }),
    'backoff() has no option "toString"; its options are initial, factor, min, max, jitter',
  ],
  [
    'a class as a predicate',
    () => matching(Base),
    'The argument of matching() must be a function, not Base',
  ],
  [
    'a class in place of the function of lazy',
    () => lazy(Base),
    'The argument of lazy() must be a function, not Base',
  ],
  [
    'an empty array of causes',
    () => causedBy([]),
    'The argument of causedBy() is an empty array, which matches nothing',
  ],
  [
    'a rule without parentheses in a policy',
    () => policy(Rescue),
    `@policy ${RULES}, not ${Rescue.name}`,
  ],
  ['a plain function as a rule', () => guard(noop, noop), `guard() ${RULES}, not noop`],
  [
    'options in place of a rule',
    () => guard(noop, { in: Base, with: noop }),
    'guard() takes rules, not their options: write, for example, Rescue({ in: Base, with: noop })',
  ],
  ['guarding null', () => guard(null), 'guard() needs a function or an object, not null'],
  [
    'guarding a class',
    () => guard(Service),
    'guard() cannot cover the class Service: guard an instance, or use applyRules()',
  ],
  [
    'a class option on a guarded function',
    () => guard(noop, Retry({ except: 'run' })),
    'noop: @Retry takes "except" only when it is used on a class',
  ],
  [
    '`static` on a guarded object',
    () => guard(new Service(), Retry({ static: true })),
    'Service: @Retry takes "static" only when it is used on a class',
  ],
  [
    'a getter in `only`',
    () => guard(new Service(), Retry({ only: 'size' })),
    `Service: "only" of @Retry names 'size', but Service has no such method`,
  ],
  [
    'a missing method in `only`, on a literal',
    () => guard({}, Retry({ only: 'size' })),
    `"only" of @Retry names 'size', but it has no such method`,
  ],
  [
    'a missing method in `only`, on a class with no name',
    () => applyRules([class {}][0], Retry({ only: 'size' })),
    `"only" of @Retry names 'size', but it has no such method`,
  ],
  [
    'applying rules to an instance',
    () => applyRules(new Service()),
    'The first argument of applyRules() must be a class, not an object',
  ],
  [
    'undefined as a rule',
    () => applyRules(Service, undefined),
    `applyRules() ${RULES}, not undefined`,
  ],
  ...['size', 'constructor'].map((only) => [
    `${only} in \`only\`, which is no method,`,
    () => applyRules(Service, Retry({ only })),
    `Service: "only" of @Retry names '${only}', but Service has no such method`,
  ]),
  [
    'an instance method in a static `only`',
    () => applyRules(Service, Retry({ only: 'run', static: true })),
    `Service: "only" of @Retry names 'run', but Service has no such static method`,
  ],
  [
    'undefined as a base class',
    () => Rescuable(undefined),
    'The argument of Rescuable() must be a class, not undefined',
  ],
  [
    'a listener with no types',
    () => subscribe(noop),
    "subscribe() needs the types of event first, as in subscribe(['retried', 'rescued', 'escaped'], listener)",
  ],
  ...[
    ['gaveup', "'gaveup'"],
    [['rescued', 'retry'], "['rescued', 'retry']"],
    [[], '[]'],
  ].map(([types, shown]) => [
    `${shown} as the types of event`,
    () => subscribe(types, noop),
    `The first argument of subscribe() must be one of ['retryScheduled', 'retried', 'recovered', 'gaveUp', 'rescued', 'escaped'], or a non-empty array of these, not ${shown}`,
  ]),
  [
    'a number as a listener of some type',
    () => subscribe('gaveUp', 1),
    'The second argument of subscribe() must be a function, not 1',
  ],
  [
    'explaining a function',
    () => explain(noop, 'run'),
    'The first argument of explain() must be a class, not noop',
  ],
  [
    'explaining a missing method',
    () => explain(Service, 'walk'),
    `explain() was asked about 'walk', but Service has no such method`,
  ],
]) {
  test(`${mistake} is refused`, () => void refuses(action, message));
}

const NO_MATCHER = "must be an error class, a matcher or a shape such as { code: 'ENOENT' }, not";
const NO_CLASS = 'which is no error class: wrap a predicate in matching()';
const CIRCULAR =
  'is undefined: if the class comes from a circular import, write lazy(() => TheClass)';
const VALUES = 'which may hold only values: for a test, use matching() or causedBy()';

for (const [matcher, fault] of [
  ['ENOENT', `${NO_MATCHER} 'ENOENT'`],
  [Date, `is Date, ${NO_CLASS}`],
  [noop, `is noop, ${NO_CLASS}`],
  [/locked/, `${NO_MATCHER} /locked/`],
  [new Base(), `${NO_MATCHER} an object`],
  [null, `${NO_MATCHER} null`],
  [
    { code: undefined },
    'is the shape { code: undefined }, which nearly every error fits: is a constant misspelt?',
  ],
  [undefined, CIRCULAR],
  [Array(1), CIRCULAR],
  [[], 'is an empty array, which matches nothing'],
  [{}, 'is the shape {}, in which {} says nothing'],
  [{ code: [] }, 'is the shape { code: [] }, whose empty array matches nothing'],
  [{ response: {} }, 'is the shape { response: {} }, in which {} says nothing'],
  [{ cause: Base }, `is the shape { cause: Base }, ${VALUES}`],
  [{ cause: anything }, `is the shape { cause: anything }, ${VALUES}`],
]) {
  test(`a matcher that ${fault} is refused in \`in\` and \`unless\`, also inside arrays`, () => {
    for (const option of ['in', 'unless']) {
      for (const value of [matcher, [Base, [matcher]]]) {
        refuses(() => Rescue({ [option]: value, with: noop }), `"${option}" of @Rescue ${fault}`);
      }
    }
  });
}

test('a function written in place is shown by its source, not by the name of its option', () => {
  const { message } = thrownBy(() => Retry({ in: (error) => error.busy }));
  assert.match(message, /^"in" of @Retry is \(?error\)? ?=> ?error\.busy, which is no error class/);
  assert.match(thrownBy(() => Retry({ static: () => 4711 })).message, /, not \(\) ?=> ?4711$/);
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
  for (const [name, decorator] of Object.entries({ Rescue, Ensure, Retry, Report, policy })) {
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
    const fault = `@${name} needs parentheses: write @${name}(…)`;
    refusesOn('Bare', onMember, `run: ${fault}`);
    refuses(onClass, `Bare: ${fault}`);
  }
});

test('class options on a member are refused when the class is defined', () => {
  for (const [option, value] of Object.entries({
    only: /run/,
    except: /run/,
    static: false,
    inherited: true,
    outermost: true,
  })) {
    refusesOn(
      'Bare',
      () => {
        class Bare {
          @Ensure({ with: noop, [option]: value })
          run() {}
        }
        return Bare;
      },
      `run: @Ensure takes "${option}" only when it is used on a class`,
    );
  }
});

test('a name in `only` that no method has is refused, and nothing is covered', () => {
  const { run } = Service.prototype;
  refuses(
    () => applyRules(Service, Retry(), Retry({ static: true, only: 'make' })),
    `Service: "only" of @Retry names 'make', but Service has no such static method`,
  );
  assert.strictEqual(Service.prototype.run, run);
  refuses(() => {
    @Retry({ only: ['run', 'wlak'] })
    class Child extends Service {}
    return Child;
  }, `Child: "only" of @Retry names 'wlak', but Child has no such method`);
});

test('a decorator that is called in the form of 2018 names the option that cures it', () => {
  for (const kind of ['method', 'class']) {
    refuses(
      () => Retry()({ kind, key: 'run', placement: 'prototype' }),
      '@Retry cannot be used on an object: if your compiler uses the decorators of 2018, set experimentalDecorators',
    );
  }
});

test('options may have no prototype', () => {
  assert.strictEqual(
    guard(fail, Rescue(Object.assign(Object.create(null), { with: rescued })))(),
    'rescued',
  );
});

test("a field's descriptor, as Babel's legacy plugin passes one, is refused", () => {
  const refusal = thrownBy(() => Rescue(rescued)({}, 'size', { initializer: () => 1 }));
  assert.include(refusal.message, '@Rescue cannot be used on a field');
});

test('a function whose name is no string, or comes from a getter, is named as well as it can be', () => {
  const named = (descriptor) => Object.defineProperty(() => fail(), 'name', descriptor);
  const nameIn = (descriptor) =>
    guard(
      named(descriptor),
      Rescue((_error, call) => call.name),
    )();
  assert.deepEqual([nameIn({ value: 7 }), nameIn({ get: () => 'load' })], ['', 'load']);
});
