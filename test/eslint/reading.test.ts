// Every lint rule reads rules in the same way, so this tries the ways to write one on just one of them.
import { testLintRule } from './cases.js';

const list = 'async list(): Promise<string[]> { return fail(); }';
const retry = "@Retry({ only: 'list', in: transient })";

/** The program is a mistake if this is read as the method's only rule, a fallback for `transient`. */
const onMethod = (decorators, before = '') =>
  `${before}; ${retry} class Orders { ${decorators} ${list} }`;

/** The program is a mistake if this class rule applies to the method. */
const onClass = (options, method = list, before = '') =>
  `${before}; @Retry({ ${options} }) class Orders { @shared.orEmpty ${method} other() {} }`.replace(
    '@shared.orEmpty',
    '@Rescue(() => [])',
  );

const generator = 'async *list(): AsyncGenerator<string> {}';
const flagged = (programs) =>
  Object.fromEntries(
    Object.entries(programs).map(([title, code]) => [title, [code, 'neverRetried']]),
  );

testLintRule('no-hidden-class-rule', {
  flags: flagged({
    'a renamed import': onMethod('@Handle(() => [])', "import { Rescue as Handle } from 'rescata'"),
    'a namespace import': onMethod('@ours.Rescue(() => [])', "import * as ours from 'rescata'"),
    'a renamed export of another file': onMethod('@shared.Catch(() => [])'),
    'a decorator in a constant': onMethod('@Handle(() => [])', 'const Handle = Rescue'),
    'a rule in a constant of another file': onMethod(
      '@orEmpty',
      "import { orEmpty } from './shared.js'",
    ),
    'a default export': onMethod('@rule', "import rule from './shared.js'"),
    'an object of constants': onMethod('@shared.rules.nested.orEmpty'),
    'a destructured constant': onMethod(
      '@orEmpty @rule',
      'const { orEmpty } = shared.rules.nested, { orEmpty: rule } = { orEmpty }',
    ),
    'a static readonly field': onMethod('@shared.Holder.orEmpty'),
    'casts and parentheses': onMethod(
      '@(rule!)',
      'const rule = (shared.orEmpty satisfies object) as typeof shared.orEmpty',
    ),
    'nested and spread policies': onMethod(
      '@policy(policy(...all), Ensure(() => {}))',
      'const all = [shared.orEmpty]',
    ),
    'options in a constant': onMethod(
      '@Rescue(options)',
      'const options = { in: transient, with() { return []; } }',
    ),
    "a rule beside another package's decorator": onMethod(
      '@bound @shared.orEmpty',
      "import { boundMethod } from 'autobind-decorator'; const bound = boundMethod as (...args: any[]) => void",
    ),
    "a rule beside the project's own decorators": onMethod(
      '@Roles(name, settings.role, shared.Names.List, Timeout) @shared.orEmpty',
      "let name = 'admin'; const settings = { role: 'guest' }",
    ),
    'a class expression': `const Orders = ${retry} class { @Rescue('cached') ${list} cached() { return []; } };`,
    'a class rule with no `only`': onClass(''),
    '`only` as a constant array': onClass('only', list, "const only = ['other', 'list']"),
    '`only` as a RegExp': onClass('only: /^LI/i'),
    "`only` as an enum's member": onClass('only: shared.Names.List'),
    'a name in `only` beside one that is unknown': onClass(
      "only: [name, 'list']",
      list,
      'declare const name: string',
    ),
    '`except` for another method': onClass("except: ['other', /^get/]"),
    'a method with a quoted name': onClass("only: 'list'", list.replace('list', "'list'")),
    'a static method under `static`': onClass('static: true', `static ${list}`),
    'a generator that `only` names': onClass("only: 'list'", generator),
    'a method that `only` names, in a class with a rule that cannot be read': `@Following() ${onMethod('@shared.orEmpty').slice(1)}`,
    'a method of a subclass': `class Base { @Rescue('other') first() {} other() {} } @Retry() class Orders extends Base { @Rescue(() => []) ${list} }`,
  }),
  passes: {
    "another library's `Retry`": `{ function Retry(_options: object) { return Roles(); } ${onMethod('@shared.orEmpty')} }`,
    'a wrapper that has the type of ours': onMethod(
      '@Handle(() => [])',
      'declare const Handle: typeof Rescue',
    ),
    "a factory's result": onMethod('@make()', 'const make = () => shared.orEmpty'),
    "a rule beside a factory's result": onMethod(
      '@make() @shared.orEmpty',
      'const make = () => shared.patient',
    ),
    'a rule beside a factory whose type hides its rules': onMethod('@Following() @shared.orEmpty'),
    'a rule beside a decorator that is given a rule': onMethod(
      '@Roles([shared.patient]) @shared.orEmpty',
    ),
    'a rule beside a decorator of a package that uses ours': onMethod(
      '@Resilient() @shared.orEmpty',
      "import { Resilient } from './built-on-rescata/types/index.js'",
    ),
    'a rule beside a decorator whose code is not at hand': onMethod(
      '@Other() @shared.orEmpty',
      'declare function Other(): (...args: unknown[]) => void',
    ),
    'a rule beside a decorator whose import is not found': onMethod(
      '@Other() @shared.orEmpty',
      "// @ts-expect-error\nimport { Other } from './missing.js'",
    ),
    'a rule beside a decorator that is a parameter': `function make(other: (...args: unknown[]) => void) { ${onMethod('@other @shared.orEmpty')} }`,
    'a policy with a part that cannot be read': onMethod(
      '@policy(...more, shared.orEmpty)',
      'declare const more: (typeof shared.patient)[]',
    ),
    'spread options': onMethod(
      '@Rescue({ ...options, with: () => [] })',
      'const options = { in: transient }',
    ),
    'options with a computed key': onMethod(
      '@Rescue({ [key]: Timeout, with: () => [] })',
      "const key = 'in'",
    ),
    'options with a getter': onMethod('@Rescue({ get in() { return Timeout; }, with: () => [] })'),
    'options from a function': onMethod(
      '@Rescue(options())',
      'const options = () => ({ in: Timeout, with: () => [] })',
    ),
    'a variable that may change': onMethod('@rule', 'let rule = shared.orEmpty'),
    'a function in an object of constants': onMethod(
      '@rules.make()',
      'const rules = { make() { return shared.orEmpty; } }',
    ),
    'a field that may change': onMethod('@shared.Holder.changing'),
    'a destructured parameter': `function make({ orEmpty } = shared.rules.nested) { ${onMethod('@orEmpty')} }`,
    'a method that `only` leaves out': onClass("only: ['other', /^get/]"),
    'a method in `except`': onClass("except: 'list'"),
    'an `only` that is unknown': onClass('only', list, 'declare const only: string'),
    'an `except` that is unknown': onClass('except', list, 'declare const except: RegExp'),
    'a static method without `static`': onClass('', `static ${list}`),
    'an instance method under `static`': onClass('static: true'),
    'a `static` that is unknown': onClass('static: flag', list, 'declare const flag: boolean'),
    'a generator that only a RegExp selects': onClass('only: /list/', generator),
    'a `#private` method': onClass('', list.replace('list', '#list')),
    'a method that is named as a handler': `@Retry() class Orders { @Rescue(() => []) ${list} @Ensure('list') async other() {} }`,
    'a method that a parent names as a handler': `class Base { @Ensure('list') async other() {} ${list} } @Retry() class Orders extends Base { @Rescue(() => []) ${list} }`,
    'a method that a rule which cannot be read may name as a handler': `@Retry() class Orders { @Rescue(() => []) ${list} @Following() other() {} }`,
  },
});
