import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { root, writeFiles } from '../package/commands.js';
import { output } from './setup.js';

/** Writes the behaviour suite to a folder, with a `main.js` that runs it. Without `compile` it stays TypeScript. */
export function writeSuite(name, dialect, compile) {
  const extension = compile ? '.js' : '.ts';
  const skipped =
    dialect === 'standard' ? /legacy/ : name.startsWith('babel') ? /standard|symbols/ : /standard/;
  const unfit = ['chromium', 'firefox'].includes(name) ? /^async-context/ : /^no-async-context/;
  const files = {};
  for (const file of readdirSync(join(root, 'test/behaviour')).filter(
    (file) => !skipped.test(file) && !unfit.test(file),
  )) {
    const source = readFileSync(join(root, 'test/behaviour', file), 'utf8')
      .replace("from 'vitest'", "from './runner.js'")
      .replaceAll(/(?<=from '\.\/(?:probes|iterating))\.js/g, extension);
    files[file.replace('.ts', extension)] = compile ? compile(source, dialect) : source;
  }
  const imports = Object.keys(files).map((file) => `import './${file}';\n`);
  const config = { compilerOptions: { experimentalDecorators: dialect === 'legacy' } };
  return writeFiles(join(output, `${name}-${dialect}`), {
    ...files,
    'runner.js': readFileSync(new URL('fixtures/runner.js', import.meta.url), 'utf8'),
    'main.js': `${imports.join('')}import { runAll } from './runner.js';\nawait runAll();`,
    'metadata.cjs': "Symbol.metadata ??= Symbol('Symbol.metadata');",
    'tsconfig.json': config,
  });
}

/** The tests named in `failing` must fail, so that an allowance does not outlive its reason. */
export function expectPassed(printed, failing = []) {
  const { count, failures } = JSON.parse(printed);
  const allowanceFor = (failure) => failing.find((name) => failure.startsWith(`${name}: `));
  expect(failures.map((failure) => allowanceFor(failure) ?? failure).sort()).toEqual(
    failing.toSorted(),
  );
  expect(count).toBeGreaterThan(200);
}
