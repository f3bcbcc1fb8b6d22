// What `rescata/eslint` adds to typescript-eslint's `recommendedTypeChecked`, on 1,000 methods.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { projectOf } from './services.js';
import { median, printTable } from './timing.js';

const ROUNDS = 5;
const eslint = fileURLToPath(new URL('../../node_modules/.bin/eslint', import.meta.url));
const cwd = fileURLToPath(new URL('dist/lint', import.meta.url));
mkdirSync(cwd, { recursive: true });

const configWith = (more) => `
  import tseslint from 'typescript-eslint';
  export default [
    ...tseslint.configs.recommendedTypeChecked,
    { languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } } },
    { rules: { '@typescript-eslint/require-await': 'warn', '@typescript-eslint/no-unused-vars': 'warn' } },
    ${more}
  ];`;

/** The whole command, as a user waits for it. */
function secondsWith(config) {
  const start = performance.now();
  execFileSync(eslint, ['--config', config, 'services.ts'], { cwd, stdio: 'ignore' });
  return (performance.now() - start) / 1000;
}

const onEachClass = (rule) => (code) => code.replaceAll('export class', `${rule} export class`);

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('\n');

/** The rescuer and a decorator reach 1,000 functions, and every class inherits 100 methods with rules. */
const withSharedCode = (code) => `
  ${onEachClass('@Retry({ inherited: false, in: Busy })')(code)
    .replace('with: () => null', 'with: () => step0()')
    .replace('const patient', 'const Traced = (..._: unknown[]) => void step0();\nconst patient')
    .replace(
      'const orNull',
      `class Base { ${times(100, (at) => `@Traced @patient base${at}(): void {}`)} }\n$&`,
    )
    .replaceAll(/class Service\d+/g, '$& extends Base')
    .replaceAll('@patient\n', '@Traced\n')}
  ${times(1000, (at) => `function step${at}(): null { return step${at + 1}(); }`)}
  function step1000(): null { return null; }`;

function measure(rules, change = (code) => code) {
  const files = projectOf(rules, 'standard', '../../../../dist/rescata.js');
  files['services.ts'] = change(files['services.ts']);
  // The plugin knows the library by its package, so the services need another.
  files['package.json'] = '{ "name": "services", "type": "module" }';
  files['without.js'] = configWith('');
  files['with.js'] = configWith(
    "(await import('../../../../dist/eslint.js')).default.configs.recommended",
  );
  for (const [name, text] of Object.entries(files)) writeFileSync(`${cwd}/${name}`, text);

  const pairs = Array.from({ length: ROUNDS }, () => ['without.js', 'with.js'].map(secondsWith));
  return [
    `${median(pairs.map(([without]) => without)).toFixed(1)} s`,
    `${median(pairs.map(([without, withPlugin]) => withPlugin / without)).toFixed(2)}×`,
  ];
}

printTable(
  ['1,000 methods', 'without the plugin', 'with it'],
  [
    ['two rules each', ...measure('plain')],
    ['two shared rules each', ...measure('shared')],
    [
      'the same, and a rule on each class',
      ...measure('shared', onEachClass('@Retry({ only: /^find/, in: Busy })')),
    ],
    ['a large shared rescuer, and a large parent', ...measure('shared', withSharedCode)],
  ],
);
