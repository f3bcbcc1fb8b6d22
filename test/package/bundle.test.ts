import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { expect, inject, test } from 'vitest';

function bundle(contents, external = ['reflect-metadata']) {
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: inject('project') },
    external,
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  });
  return outputFiles[0].text;
}

const gzipped = (code) => gzipSync(code, { level: 9 }).length;

test('the root is at most 24,700 bytes, minified and gzipped', () => {
  const sizes = {
    root: gzipped(bundle("export * from 'rescata'")),
    'with reflect-metadata': gzipped(bundle("export * from 'rescata'", [])),
    'Rescue alone': gzipped(bundle("export { Rescue } from 'rescata'")),
    'with rescata/http': gzipped(bundle("export * from 'rescata'; export * from 'rescata/http'")),
  };
  console.log(sizes);
  expect(sizes.root).toBeLessThanOrEqual(24_700);
});

test('the root holds nothing of `rescata/http`, which imports only the root', () => {
  expect(bundle("export * from 'rescata'")).not.toContain('retry-after');
  const built = readFileSync(join(inject('project'), 'node_modules/rescata/dist/http.js'), 'utf8');
  expect(built).toContain('retry-after');
  expect(built.match(/(?<=^import .*")[^"]+(?=";)/gm)).toEqual(['rescata']);
});

test('importing only Rescue leaves explain, guard and subscribe out, and reflect-metadata in', () => {
  const [whole, part] = ['*', '{ Rescue }'].map((names) =>
    bundle(`export ${names} from 'rescata'`),
  );
  for (const name of ['explain() was asked', 'guard() needs', 'subscribe() needs']) {
    expect(whole).toContain(name);
    expect(part).not.toContain(name);
  }
  expect(part).toContain('reflect-metadata/lite');
});

test('the lint plugin loads only TypeScript, and no other entry loads it', () => {
  const importsOf = (entry) => {
    const built = readFileSync(
      join(inject('project'), `node_modules/rescata/dist/${entry}.js`),
      'utf8',
    );
    expect(built.includes('no-hidden-class-rule'), entry).toBe(entry === 'eslint');
    return [...new Set(built.match(/(?<=^import .*")[^"]+(?=";)/gm))];
  };
  expect(importsOf('eslint')).toEqual(['typescript']);
  expect(['rescata', 'http', 'rxjs'].flatMap(importsOf).join()).not.toMatch(/eslint|typescript/);
});
