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

function measure(rules, onClass = '') {
  const files = projectOf(rules, 'standard', '../../../../dist/rescata.js');
  files['services.ts'] = files['services.ts'].replaceAll('export class', `${onClass} export class`);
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
      ...measure('shared', '@Retry({ only: /^find/, in: Busy })'),
    ],
  ],
);
