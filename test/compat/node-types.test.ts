import { join } from 'node:path';
import { expect, test } from 'vitest';
import { attempt, writeFiles } from '../package/commands.js';
import { setUpFile } from '../package/examples.js';
import { output } from './setup.js';
import { typescripts } from './typescripts.js';

test("the set-up page names the compilers that need `types` to find Node's", () => {
  function compiles(compiler, more) {
    const { compilerOptions } = JSON.parse(setUpFile('tsconfig.json'));
    const folder = writeFiles(join(output, 'node-types'), {
      'main.ts': "export { readFile } from 'node:fs/promises';",
      'tsconfig.json': {
        compilerOptions: { ...compilerOptions, ...more, noEmit: true, skipLibCheck: true },
      },
    });
    return !attempt(folder, process.execPath, compiler).stdout.includes('main.ts');
  }
  const needing = typescripts.slice(1).filter(([, compiler]) => !compiles(compiler, {}));
  expect(needing.map(([version]) => version)).toEqual(['6', '7']);
  for (const [, compiler] of needing) expect(compiles(compiler, { types: ['node'] })).toBe(true);
});
