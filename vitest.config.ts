import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';

type Settings = TestProjectInlineConfiguration['test'];

const pathOf = (file: string): string => fileURLToPath(new URL(file, import.meta.url));

/** Runs the tests against `src/`. Vite does not lower standard decorators, so tsc goes first. */
function dialect(name: 'standard' | 'legacy', test: Settings): TestProjectInlineConfiguration {
  const compilerOptions = {
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ESNext,
    experimentalDecorators: name === 'legacy',
    sourceMap: true,
  };
  return {
    resolve: {
      alias: {
        'rescata/http': pathOf('src/http.ts'),
        'rescata/rxjs': pathOf('src/rxjs.ts'),
        rescata: pathOf('src/index.ts'),
      },
    },
    plugins: [
      {
        name: 'decorators',
        enforce: 'pre',
        transform(source, fileName) {
          if (!fileName.endsWith('.test.ts')) return undefined;
          const output = ts.transpileModule(source, { fileName, compilerOptions });
          return { code: output.outputText, map: output.sourceMapText };
        },
      },
    ],
    test: { name, testTimeout: 30_000, ...test },
  };
}

const ONLY_LEGACY = 'test/{behaviour,node}/*.legacy.test.ts';
const CHANGING_GLOBALS = 'test/{behaviour,node}/{no-async-context,edge-context,polyfill-*}.test.ts';

const source = [
  dialect('standard', { include: ['test/{behaviour,node}/*.test.ts'], exclude: [ONLY_LEGACY] }),
  dialect('legacy', {
    include: ['test/behaviour/*.test.ts', ONLY_LEGACY],
    exclude: ['**/*.standard.test.ts'],
  }),
];

/** Each mutant runs these anew, so files share a worker where they can, and few run twice. */
const forMutants = [
  dialect('standard', {
    include: ['test/{behaviour,node}/*.test.ts'],
    exclude: [ONLY_LEGACY, CHANGING_GLOBALS],
    isolate: false,
  }),
  dialect('legacy', {
    include: ['test/behaviour/{members,refusals}.test.ts', ONLY_LEGACY],
    isolate: false,
  }),
  dialect('standard', { name: 'isolated', include: [CHANGING_GLOBALS] }),
];

const types = { test: { name: 'types', include: ['test/types.test.ts'], testTimeout: 120_000 } };

const eslint = {
  test: {
    name: 'eslint',
    include: ['test/eslint/*.test.ts'],
    testTimeout: 120_000,
    isolate: false,
  },
};

const packaged = {
  test: {
    name: 'package',
    include: ['test/package/*.test.ts'],
    globalSetup: 'test/package/setup.ts',
    testTimeout: 300_000,
  },
};

export default defineConfig({
  test: {
    // Mutants live in `src/`, which the tests of the packed library do not load.
    projects: process.env.MUTATING ? forMutants : [...source, types, eslint, packaged],
    coverage: {
      // A relative pattern would also take in the tests of a clone that lies under a `src` folder.
      include: [`${pathOf('src')}/**`],
      reporter: ['text'],
      skipFull: true,
      thresholds: { 100: true },
    },
  },
});
