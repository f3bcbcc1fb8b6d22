import { testLintRule } from './cases.js';

const users = (rule, handler, onClass = '') => `
  interface Query { id: string }
  ${onClass} class Users { ${rule} async find(query: Query): Promise<null> { return null; } ${handler} other() {} }`;

const rescuer = (parameters, options = '') =>
  users(`@Rescue({ ${options} with: 'handle' })`, `private handle(${parameters}) { return null; }`);
const ensurer = (parameters) => users("@Ensure('handle')", `protected handle(${parameters}) {}`);
const takingId = 'protected handle(id: string): never { return fail(); }';

testLintRule('no-misfit-handler', {
  flags: {
    'a rescuer that wants an id': [rescuer('id: string'), 'handler'],
    'one that wants an id, for known errors': [
      rescuer('id: string | number', 'in: [transient, Timeout, { code: 1 }],'),
      'handler',
    ],
    "one that wants the method's own argument": [rescuer('query: Query'), 'handler'],
    'one that wants an id in place of the call': [rescuer('error: Error, id: string'), 'handler'],
    'one that wants an object in place of the call': [
      rescuer('error: Error, query: Query'),
      'handler',
    ],
    'one that wants a third argument': [
      rescuer('error: Error, call: Call, more: object'),
      'handler',
    ],
    'a reporter': [users("@Report('handle')", takingId), 'handler'],
    'an `as`': [users("@Rescue({ as: 'handle' })", takingId), 'handler'],
    'a `before`': [users("@Retry({ before: 'handle' })", takingId), 'handler'],
    'an ensurer that needs an argument': [ensurer('error: Error'), 'ensurer'],
    'an `ensuring`': [
      users("@Rescue({ with: () => null, ensuring: 'handle' })", takingId),
      'ensurer',
    ],
    'a field that holds the handler': [
      users("@Rescue('handle')", 'private handle = (id: string) => null;'),
      'handler',
    ],
    'a shared rule': [`const cached = Rescue('handle'); ${users('@cached', takingId)}`, 'handler'],
    'a class rule, once for all its methods': [users('', takingId, "@Rescue('handle')"), 'handler'],
    "a parent's handler": [
      `class Base { ${takingId} } class Users extends Base { @Rescue('handle') find() {} }`,
      'handler',
    ],
    'a static handler': [
      "class Users { @Ensure('close') static find() {} private static close(id: string) {} close() {} }",
      'ensurer',
    ],
  },
  passes: {
    'no parameters': rescuer(''),
    '`(error, call)`': rescuer('this: Users, error: Error, call: Call<Users, [Query]>'),
    'optional parameters': rescuer('id?: string, count = 0, ...more: string[]'),
    'optional parameters of an ensurer': ensurer('reason: string | undefined, id?: string'),
    'an error that is annotated loosely': rescuer(
      'error: { status: number }, call: { args: unknown[] }',
    ),
    'parameters that take anything': rescuer('error: unknown, call: any'),
    "an error, which is also the method's argument":
      "class Jobs { @Report('handle') run(error: Error) {} private handle(error: Error) {} }",
    'a string, for a matcher of strings': rescuer(
      'text: string',
      "in: matching((thrown) => typeof thrown === 'string'),",
    ),
    'a string, for a matcher that is unknown': `declare const unknown: any; ${rescuer('text: string', 'in: unknown,')}`,
    'a result, under `until`': users("@Retry({ until: Boolean, before: 'handle' })", takingId),
    'a handler with one overload that fits': users(
      "@Rescue('handle')",
      'private handle(id: string): null; private handle(): null; private handle() { return null; }',
    ),
    'a handler whose parameters are worked out': users(
      "@Rescue('handle')",
      'private handle = ((error: Error) => null).bind(this);',
    ),
    'a handler of any type': users("@policy(Rescue('handle'))", 'private handle: any;'),
    'a public handler, which the compiler checks': `const cached = Rescue('handle'); ${users('@cached', 'handle(id: string) { return null; }')}`,
    'a private method that `only` names': users('', takingId, "@Retry({ only: 'handle' })"),
  },
});
