import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { expect, inject, test } from 'vitest';

function bundle(contents) {
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: inject('project') },
    external: ['reflect-metadata'],
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  });
  return outputFiles[0].text;
}

const gzipped = (code) => gzipSync(code, { level: 9 }).length;

test('the whole library is at most 19,500 bytes, minified and gzipped', () => {
  const size = gzipped(bundle("export * from 'rescata'"));
  console.log(
    `everything: ${size} bytes; Rescue alone: ${gzipped(bundle("export { Rescue } from 'rescata'"))} bytes`,
  );
  expect(size).toBeLessThanOrEqual(19_500);
});

test('importing only Rescue leaves explain, guard and subscribe out, and reflect-metadata in', () => {
  const [whole, part] = ['*', '{ Rescue }'].map((names) =>
    bundle(`export ${names} from 'rescata'`),
  );
  for (const name of ['explain() was asked', 'guard() needs', 'The argument of subscribe()']) {
    expect(whole).toContain(name);
    expect(part).not.toContain(name);
  }
  expect(part).toContain('reflect-metadata/lite');
});
