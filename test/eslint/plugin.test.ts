import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Linter } from 'eslint';
import fc from 'fast-check';
import tseslint from 'typescript-eslint';
import { expect, onTestFinished, test } from 'vitest';
import plugin from '../../src/eslint.js';
import { writeFiles } from '../package/commands.js';
import { filename, IMPORTS, parserOptions, project } from './cases.js';

const lint = (code, options = parserOptions) =>
  new Linter({ cwd: project }).verify(
    code,
    [
      { files: ['**/*.ts'], languageOptions: { parser: tseslint.parser, parserOptions: options } },
      plugin.configs.recommended,
    ],
    filename,
  );

test('`recommended` has every lint rule as an error, and none has an automatic fix', () => {
  const rules = Object.entries(plugin.rules);
  expect(rules).toHaveLength(6);
  for (const [name, { meta }] of rules) {
    expect([plugin.configs.recommended.rules[`rescata/${name}`], meta.fixable]).toEqual([
      'error',
      undefined,
    ]);
  }
});

test("the plugin has the package's name and version", () => {
  const { name, version } = JSON.parse(
    readFileSync(new URL('../../package.json', import.meta.url)),
  );
  expect(plugin.meta).toEqual({ name, namespace: name, version });
});

test('a message stands at its decorator, and names the method', () => {
  const code = `${IMPORTS} @Retry() class Orders {\n@Rescue(() => [])\nlist(): string[] { return []; } }`;
  expect(lint(code)).toEqual([
    expect.objectContaining({
      line: code.split('\n').length - 1,
      column: 1,
      message: expect.stringContaining('list is never retried'),
    }),
  ]);
});

test('without type information it names the setting, but only for a file with decorators', () => {
  expect(() => lint('@rule class Orders {}', {})).toThrow('parserOptions.projectService');
  expect(lint('class Orders { static {} list() {} }', {})).toEqual([]);
  expect(new Linter().verify('class Orders { list() {} }', [plugin.configs.recommended])).toEqual(
    [],
  );
});

test("`disableTypeChecked` turns every lint rule off, beside typescript-eslint's", () => {
  const configs = [
    { files: ['**/*.ts'], languageOptions: { parser: tseslint.parser, parserOptions } },
    plugin.configs.recommended,
    tseslint.configs.disableTypeChecked,
    plugin.configs.disableTypeChecked,
  ];
  expect(new Linter({ cwd: project }).verify('@rule class Orders {}', configs, filename)).toEqual(
    [],
  );
});

test('a rule on a #private method under legacy decorators does not end the run', () => {
  const file = join(project, 'legacy/case.ts');
  const code = `import { Rescue, Retry } from 'rescata';
    @Retry() class Orders { @Rescue((error) => [error]) #list() {} @Rescue(() => []) all(): string[] { return []; } }`;
  const languageOptions = { parser: tseslint.parser, parserOptions };
  const messages = new Linter({ cwd: project }).verify(
    code,
    [{ files: ['**/*.ts'], languageOptions }, plugin.configs.recommended],
    file,
  );
  expect(messages.map(({ messageId }) => messageId)).toEqual(['neverRetried']);
});

test('it reads a rule from a file that belongs to no package', () => {
  const folder = writeFiles(mkdtempSync(join(tmpdir(), 'loose-')), {
    'rescuer.ts': 'export function none() { return []; }',
  });
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const code = `${IMPORTS} import { none } from '${folder}/rescuer.js';
    @Retry() class Orders { @Rescue(none) list(): string[] { return []; } }`;
  expect(lint(code).map(({ messageId }) => messageId)).toEqual(['neverRetried']);
});

const BROKEN = `
  const loop = loop, ring = policy(ring, ring), chain = chain.next, { part } = part;
  const rows = [rows, ...rows], one = { cause: one }, two = { cause: two };
  type Endless = { then(callback: (value: Endless) => void): void };
  const endless = (): Endless => endless();
  class Circle extends Circle {}`;

const VALUES = [
  ...[
    'loop',
    'ring',
    'chain',
    'part',
    'rows',
    'one',
    'two',
    'endless',
    'Circle',
    'missing',
    'missing()',
  ],
  ...[
    'this',
    'null',
    '1',
    '[,]',
    '/(/',
    '{}',
    '{ ...one }',
    'class {}',
    'Object.freeze()',
    "'run'",
    "'handle'",
  ],
  ...[
    'Timeout',
    'transient',
    'log',
    "() => 'text'",
    '() => new missing()',
    'shared',
    'Rescue',
    '`${loop}`',
  ],
];

test('it does not throw on a program that makes no sense', () => {
  const value = fc.constantFrom(...VALUES);
  const keys = fc.constantFrom(
    'in',
    'with',
    'as',
    'only',
    'except',
    'static',
    'before',
    'ensuring',
  );
  const options = fc
    .array(fc.tuple(keys, value), { maxLength: 3 })
    .map((pairs) => `{ ${pairs.map((pair) => pair.join(': ')).join()} }`);
  const maker = fc.constantFrom(
    'Rescue',
    'Rescue',
    'Retry',
    'Report',
    'Ensure',
    'policy',
    'Transactional',
  );
  const decorator = fc.oneof(
    value.map((each) => `@(${each})`),
    {
      weight: 6,
      arbitrary: fc
        .tuple(maker, fc.oneof(options, options, value))
        .map(([name, given]) => `@${name}(${given})`),
    },
  );
  const decorators = fc
    .array(decorator, { minLength: 1, maxLength: 3 })
    .map((all) => all.join(' '));
  const method = fc.constantFrom(
    'run() { return of(1); }',
    'async *run() {}',
    'static *run(): Circle {}',
    'run(): Endless {}',
    '[loop]() {}',
    'run = 1;',
    'get run() {}',
  );
  const head = fc.constantFrom('', 'extends Circle', 'extends missing()', 'implements Circle');
  const type = fc
    .tuple(decorators, head, decorators, method)
    .map(
      ([onClass, heritage, onMethod, member]) =>
        `void (${onClass} class ${heritage} { ${onMethod} ${member} private handle(id: Circle, ...[a]) {} });`,
    );
  const classes = fc.sample(type, { seed: 1, numRuns: 1500 });
  classes.push(
    '@Retry({ in: one }) export default class { @Rescue({ in: two, with: endless }) *run() {} }',
  );
  const messages = lint([IMPORTS, BROKEN, ...classes].join('\n'));
  expect(messages.filter(({ fatal }) => fatal)).toEqual([]);
  expect(new Set(messages.map(({ ruleId }) => ruleId)).size).toBeGreaterThanOrEqual(4);
});
