import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, inject, test } from 'vitest';
import { root } from './commands.js';

const path = join(inject('project'), 'node_modules/rescata/dist/rescata.d.ts');
const program = ts.createProgram([path], { types: [] });
const declarations = program.getSourceFile(path);

test('the public API is as listed (after a deliberate change: npm test -- --update)', async () => {
  await expect(
    ts.createPrinter({ removeComments: true }).printFile(declarations),
  ).toMatchFileSnapshot('public-api.txt');
});

test('every export has a doc comment with an example, and is in the reference', () => {
  const checker = program.getTypeChecker();
  const reference = readFileSync(join(root, 'docs/api.md'), 'utf8');
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(declarations));
  expect(exported.length).toBeGreaterThan(0);
  for (const alias of exported) {
    const tags = checker.getAliasedSymbol(alias).getJsDocTags(checker);
    expect(
      tags.map((tag) => tag.name),
      alias.name,
    ).toContain('example');
    expect(reference).toMatch(new RegExp(`\`@?${alias.name}\\b`));
  }
});
