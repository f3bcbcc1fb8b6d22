import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { attempt, root, writeFiles } from './commands.js';

export const dialects = ['standard', 'legacy'];

/**
 * Compiles test/types against the installed declarations. There must be an error on each line
 * under a `@ts-expect-error`, whose first lines say what the comment says, and on no other line.
 */
export function expectTypes(folder, compiler, dialect, { strict = true, settings } = {}) {
  const files = {};
  const expected = new Map();
  for (const name of readdirSync(join(root, 'test/types'))) {
    if (dialect === 'legacy' && name.includes('.standard.')) continue;
    if (!strict && ['mistakes.ts', 'names.ts'].includes(name)) continue;
    const source = readFileSync(join(root, 'test/types', name), 'utf8');
    source.split('\n').forEach((line, index) => {
      const words = /\/\/ @ts-expect-error (.+)/.exec(line)?.[1];
      if (words) expected.set(`${name}:${index + 2}`, words);
    });
    files[name] = source.replaceAll('@ts-expect-error', '');
  }
  const compilerOptions = {
    strict,
    exactOptionalPropertyTypes: strict,
    noEmit: true,
    declaration: true,
    target: 'ES2022',
    module: 'NodeNext',
    types: [],
    experimentalDecorators: dialect === 'legacy',
    ...settings,
  };
  writeFiles(folder, { ...files, 'tsconfig.json': { compilerOptions } });

  const { stdout } = attempt(folder, process.execPath, compiler, '--pretty', 'false');
  const actual = new Map();
  for (const error of stdout.split(/\n(?=\S)/).filter(Boolean)) {
    const [, name, line] = /^(.*?)\((\d+),/.exec(error) ?? [];
    actual.set(
      `${name}:${line}`,
      (actual.get(`${name}:${line}`) ?? '') + error.split('\n', 6).join('\n'),
    );
  }
  expect([...actual].filter(([place]) => !expected.has(place)).map(([, error]) => error)).toEqual(
    [],
  );
  if (strict) expect(expected.size).toBeGreaterThan(0);
  for (const [place, words] of expected) {
    // Without `strict`, some of the mistakes are none.
    if (!strict && !actual.has(place)) continue;
    for (const part of words.split(' … ')) {
      expect.soft(actual.get(place) ?? 'no error', place).toContain(part);
    }
  }
}
