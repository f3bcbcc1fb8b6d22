// Projects that are made by following the page on linting, from the packed tarball.
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { attempt, run, writeFiles } from '../package/commands.js';
import { codeOf } from '../package/examples.js';
import { dialects } from '../package/type-check.js';
import { modules, output } from './setup.js';

const PAGE = 'docs/linting.md';

const packagesIn = (title) =>
  codeOf(PAGE, title).trim().replace('npm install --save-dev ', '').split(' ');

const npm = (folder, packages) =>
  run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...packages);

function pnpm(folder, packages) {
  const settings = [
    '--store-dir',
    join(folder, '.store'),
    '--config.hoist=false',
    '--config.update-notifier=false',
  ];
  run(
    folder,
    process.execPath,
    join(modules, 'pnpm/bin/pnpm.cjs'),
    'add',
    ...settings,
    ...packages,
  );
}

function projectWith(install, packages) {
  const folder = mkdtempSync(join(tmpdir(), 'linted-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFiles(folder, {
    'package.json': { private: true, type: 'module' },
    'eslint.config.mjs': codeOf(PAGE, 'eslint.config.mjs'),
  });
  const tarball = join(
    output,
    readdirSync(output).find((name) => name.endsWith('.tgz')),
  );
  install(folder, [tarball, ...packages]);
  return folder;
}

const command = (folder, name, ...args) =>
  attempt(folder, join(folder, 'node_modules/.bin', name), ...args);

const versionOf = (folder, name) =>
  JSON.parse(readFileSync(join(folder, 'node_modules', name, 'package.json'))).version;

const ordersWith = (onClass, onMethod) => `
  import * as ours from 'rescata';
  import { transient } from 'rescata/http';
  const { log } = console;
  export const retry = ours.Retry({ in: transient });
  export const orEmpty = ours.Rescue({ in: transient, with: () => [] });

  @ours.Report(log)
  ${onClass}
  export class Orders {
    ${onMethod}
    async list(): Promise<string[]> { return Promise.resolve([]); }
  }`;

const wrong = {
  'orders.ts': ordersWith("@ours.Retry({ only: 'list', in: transient })", '@orEmpty'),
};
const right = {
  'orders.ts': ordersWith('', '@ours.policy(retry, ours.Report(log), orEmpty)'),
};

const usual = packagesIn('install');
const oldest = ['eslint@9', 'typescript-eslint', 'typescript@5.4'];

test.for([
  ['npm, ESLint 10 and TypeScript 6', npm, usual, /^10\./, 'Version 6.'],
  ['npm, ESLint 9 and TypeScript 5.4', npm, oldest, /^9\./, 'Version 5.4.'],
  ['npm, and TypeScript 7 beside 6', npm, packagesIn('install beside 7'), /^10\./, 'Version 7.'],
  ['pnpm, with nothing hoisted', pnpm, usual, /^10\./, 'Version 6.'],
])(
  'with %s, it flags a hidden class rule, and passes the cure',
  ([, install, packages, eslint, tsc]) => {
    const folder = projectWith(install, packages);
    expect(versionOf(folder, 'eslint')).toMatch(eslint);
    expect(command(folder, 'tsc', '--version').stdout).toContain(tsc);

    for (const dialect of dialects) {
      const compilerOptions = {
        target: 'ES2022',
        module: 'NodeNext',
        strict: true,
        types: [],
        experimentalDecorators: dialect === 'legacy',
      };
      writeFiles(folder, {
        ...wrong,
        'tsconfig.json': { compilerOptions },
      });
      const { status, stdout } = command(folder, 'eslint', ...Object.keys(wrong));
      expect([status, stdout.match(/rescata\/\S+/g)], stdout).toEqual([
        1,
        ['rescata/no-hidden-class-rule'],
      ]);
      expect(stdout).toContain('list is never retried');

      const passed = command(writeFiles(folder, right), 'eslint', ...Object.keys(right));
      expect([passed.status, passed.stdout]).toEqual([0, '']);
    }
  },
);

test('a config may be TypeScript or CommonJS, and one without type information is told the setting', () => {
  const folder = projectWith(npm, usual);
  const compilerOptions = { module: 'NodeNext', strict: true, noEmit: true, skipLibCheck: true };
  writeFiles(folder, {
    'orders.ts': wrong['orders.ts'],
    'typed.mts': `${codeOf(PAGE, 'eslint.config.mjs')}
      export const picked = defineConfig({ plugins: { rescata } }, rescata.configs.recommended);
      export const older = tseslint.config({ plugins: { rescata } }, rescata.configs.recommended);`,
    'typed.cts': `import rescata = require('rescata/eslint'); export = [rescata.configs.recommended];`,
    'tsconfig.json': { compilerOptions, files: ['typed.mts', 'typed.cts'] },
    'untyped.cjs': `module.exports = [...require('typescript-eslint').configs.recommended, require('rescata/eslint').configs.recommended];`,
  });
  expect(command(folder, 'tsc').stdout).toBe('');
  expect(command(folder, 'eslint', '--config', 'untyped.cjs', 'orders.ts').stderr).toContain(
    "rescata's lint rules need type information: use typescript-eslint's parser, and set languageOptions.parserOptions.projectService",
  );
});
