import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';

const pathOf = (file: string): string => fileURLToPath(new URL(file, import.meta.url));

/** Runs the tests against `src/`. Vite does not lower standard decorators, so tsc goes first. */
function dialect(name: 'standard' | 'legacy', include: string[]): TestProjectInlineConfiguration {
  const compilerOptions = {
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ESNext,
    experimentalDecorators: name === 'legacy',
    sourceMap: true,
  };
  return {
    resolve: { alias: { 'rescata/rxjs': pathOf('src/rxjs.ts'), rescata: pathOf('src/index.ts') } },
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
    test: {
      name,
      include,
      testTimeout: 30_000,
      exclude: [`**/*.${name === 'legacy' ? 'standard' : 'legacy'}.test.ts`],
    },
  };
}

const source = [
  dialect('standard', ['test/behaviour/*.test.ts', 'test/node/*.test.ts']),
  dialect('legacy', ['test/behaviour/*.test.ts', 'test/node/*.legacy.test.ts']),
];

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
    projects: process.env.MUTATING ? source : [...source, packaged],
    coverage: {
      include: ['src/**'],
      reporter: ['text'],
      skipFull: true,
      thresholds: { 100: true },
    },
  },
});
