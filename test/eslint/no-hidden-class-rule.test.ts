import { testLintRule } from './cases.js';

const orders = (onClass, onMethod, members = '') =>
  `${onClass} class Orders { ${onMethod} async list(): Promise<string[]> { return fail(); } ${members} }`;

const retrying = (matcher) => `@Retry({ only: 'list', in: ${matcher} })`;
const emptying = (matcher) => `@Rescue({ in: ${matcher}, with: () => [] })`;
const translating = (matcher, as) => `@Rescue({ in: ${matcher}, as: ${as} })`;
const [retry, rescue] = [retrying('transient'), emptying('transient')];

const matching = (ofClass, ofMethod) => orders(retrying(ofClass), emptying(ofMethod));
const translated = (matcher, as) => orders(retrying(matcher), translating(matcher, as));
const rescuedBy = (rescuer, members) =>
  orders(retry, `@Rescue({ in: transient, with: ${rescuer} })`, members);

testLintRule('no-hidden-class-rule', {
  flags: {
    "a fallback for the class's own matcher": [
      orders(`@Report(log) ${retry}`, rescue),
      'neverRetried',
    ],
    'a fallback with no `in`, for each class rule': [
      orders(`@Report(log) ${retry}`, '@Rescue(() => [])'),
      'neverReported',
      'neverRetried',
    ],
    "a fallback for a reporter's matcher": [
      orders('@Report({ in: transient, with: log })', rescue),
      'neverReported',
    ],
    'a fallback for `anything`': [matching('transient', 'anything'), 'neverRetried'],
    'a fallback for `Error`': [matching('Timeout', 'Error'), 'neverRetried'],
    'a list that holds all the matchers': [
      matching('[Timeout, transient]', '[AppError, ...shared.outages]'),
      'neverRetried',
    ],
    'shapes that are written alike': [
      matching(
        '{ status: [502, 503], code: /^E/, sent: true }',
        '{ sent: true, code: /^E/, "status": [502, 503] }',
      ),
      'neverRetried',
    ],
    'calls that are written alike': [
      matching('causedBy(Timeout)', 'causedBy(shared.Timeout)'),
      'neverRetried',
    ],
    'one constant in both rules': [
      `const odd = matching(Boolean); ${matching('odd', 'odd')}`,
      'neverRetried',
    ],
    'a rescuer that only logs, through code that cannot be seen, and gives a value': [
      `declare const logger: { error(text: unknown): void }; const note = (error: Error) => logger.error(error);
      ${rescuedBy('async (error) => { note(error); logger.error(JSON.parse(error.message)); return Promise.resolve([String(error)]); }')}`,
      'neverRetried',
    ],
    "a rescuer that gives the console's result, or an Observable": [
      `@Retry() class Orders { @Rescue(console.error) save(): void {} @Rescue(() => of(1)) watch() { return of(2); } }`,
      'neverRetried',
      'neverRetried',
    ],
    'a named rescuer': [
      rescuedBy("'cached'", 'private cached() { log(this); return []; }'),
      'neverRetried',
    ],
    'a `when` that is left out as `undefined`': [
      orders(retry, '@Rescue({ when: undefined, with: () => [] })'),
      'neverRetried',
    ],
    "a rescue beside the method's own retry of other errors": [
      orders(retry, `@Retry({ in: Timeout }) ${rescue}`),
      'neverRetried',
    ],
    'a rescue beside an `as` whose error is not retried': [
      orders(retry, `${rescue} ${translating('Timeout', 'AppError')}`),
      'neverRetried',
    ],
    'two class rules that are hidden alike, once': [
      orders(`${retry} ${retry}`, rescue),
      'neverRetried',
    ],
    'an `as` for the very class': [translated('Timeout', 'AppError'), 'neverRetried'],
    'an `as` that makes a parent of that class': [
      translated('LongTimeout', 'Timeout'),
      'neverRetried',
    ],
    'an `as` function for `transient`': [
      translated('transient', "() => new AppError('down')"),
      'neverRetried',
    ],
    'an `as` for the very shape': [translated('{ status: 503 }', 'AppError'), 'neverRetried'],
  },
  passes: {
    'a rescue of other errors': matching('transient', 'Timeout'),
    'a rescue of only some of the errors': matching('[transient, Timeout]', 'transient'),
    'a rescue of some errors, under a rule with no `in`': orders('@Retry() @Report(log)', rescue),
    'shapes with other values': matching(
      '{ status: 503 }',
      "[{ status: 404 }, { status: '503' }, { code: 503 }, { status: 503, sent: true }, { status: [503] }]",
    ),
    'shapes with other flags': matching('{ sent: true }', '{ sent: false }'),
    'predicates that may differ': matching('matching(() => true)', 'matching(() => false)'),
    'a rescue with `when`': orders(
      retry,
      '@Rescue({ when: (error) => !error.cause, with: () => [] })',
    ),
    'a rescue with `unless`': orders(retry, '@Rescue({ unless: Timeout, with: () => [] })'),
    "a class's `until`": orders("@Retry({ only: 'list', in: transient, until: Boolean })", rescue),
    "a class's `@Ensure` and `@Rescue`": orders(`@Ensure(() => {}) ${rescue}`, '@Rescue(() => [])'),
    'the cure, a policy on the method': orders(
      '@Report(log)',
      '@policy(Retry({ in: transient }), Report(log), Rescue(() => []))',
    ),
    "the cure beside the class's own retry": orders(retry, '@shared.rules.both'),
    'a rescuer that may throw': rescuedBy(
      '(error) => { if (error.cause) throw error; return []; }',
    ),
    'a rescuer that may reject': rescuedBy('(error) => (error.cause ? Promise.reject(error) : [])'),
    'a rescuer that calls a function that throws': rescuedBy(
      '(error) => (error.cause ? fail() : [])',
    ),
    'a rescuer that is known to throw only by its type': `declare const stop: () => Promise<never>; ${rescuedBy('stop')}`,
    'a rescuer that gives the result of an injected handler': rescuedBy(
      '(error, { self }) => self.handle(error)',
      'handle!: (error: Error) => string[];',
    ),
    'a rescuer that is itself injected': rescuedBy(
      "'handle'",
      'handle!: (error: Error) => string[];',
    ),
    "a rescuer that gives a replica's rows": `declare const replica: { query(): Promise<string[]> };
      async function read() { let rows: string[] = []; rows = await replica.query(); return rows; } ${rescuedBy('() => read()')}`,
    'a rescuer that fetches': rescuedBy("async () => [await (await fetch('/')).text()]"),
    'a rescuer that parses': rescuedBy("() => JSON.parse('[]')"),
    'a rescuer that calls what has no type': `declare const cache: any; ${rescuedBy('() => cache.get()')}`,
    'a rescuer that calls an assertion': `declare function check(value: unknown): asserts value; ${rescuedBy('(error) => { check(error.cause); return []; }')}`,
    "a rescuer that calls Node's assert": `import assert from 'node:assert'; ${rescuedBy('(error) => { assert.notEqual(error.cause, 1); return []; }')}`,
    'a rescuer of which nothing is known': `declare const unknown: any; ${rescuedBy('unknown')}`,
    'a catch-all beside an `as`, which the class hears of': orders(
      '@Report(log)',
      `@Rescue(() => []) ${translating('Timeout', 'AppError')}`,
    ),
    'an `as` that makes the error to be retried': orders(
      retrying('Timeout'),
      translating('AppError', 'Timeout'),
    ),
    'an `as` that makes a subclass of the retried class': translated('Timeout', 'LongTimeout'),
    'an `as` that makes an error with a status': translated('transient', 'Unavailable'),
    'an `as` that makes an error of that shape': translated('{ status: 503 }', 'Unavailable'),
    'an `as` whose error has the matched one as its cause': translated(
      'causedBy(Timeout)',
      'AppError',
    ),
    'an `as` whose error another class rule retries': orders(
      `${retrying('Timeout')} ${retrying('AppError')}`,
      translating('Timeout', 'AppError'),
    ),
    'an `as` under a retry of every error': orders('@Retry()', '@Rescue({ as: AppError })'),
    'an `as` function that could give any error': translated(
      'transient',
      '(): Error => { return new Unavailable(); }',
    ),
    'an `as` under a class rule that cannot be read': orders(
      `@Following() ${retry}`,
      translating('transient', 'AppError'),
    ),
  },
});
