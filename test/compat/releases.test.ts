// This release beside 0.2, which is built from the repository's history.
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { root, run, writeFiles } from '../package/commands.js';
import { output } from './setup.js';

const RELEASE_0_2 = 'fdf82b9';

test.for([
  ['./earlier.js', 'rescata'],
  ['rescata', './earlier.js'],
])('%s, then %s: each works, and `subscribe` hears both', (names) => {
  const folder = writeFiles(join(output, 'releases'), {
    'main.js': `
      const copies = [await import(process.argv[2]), await import(process.argv[3])];
      const heard = [];
      copies.forEach((copy, index) => copy.subscribe(({ type }) => heard.push(type + index)));
      for (const { applyRules, Rescue } of copies) {
        class Service { async outer() { await null; return [this.inner()]; } inner() { throw new Error(); } }
        applyRules(Service, Rescue({ outermost: true, with: (error, call) => call.name }));
        console.log(await new Service().outer(), ...heard.splice(0));
      }`,
  });
  run(root, 'git', 'archive', '--output', join(folder, 'source.tar'), RELEASE_0_2, 'src');
  run(folder, 'tar', '--extract', '--file', 'source.tar');
  buildSync({
    entryPoints: [join(folder, 'src/index.ts')],
    outfile: join(folder, 'earlier.js'),
    bundle: true,
    format: 'esm',
    packages: 'external',
  });
  expect(run(folder, process.execPath, 'main.js', ...names)).toBe(
    'outer rescued0 rescued1\n'.repeat(2),
  );
});
