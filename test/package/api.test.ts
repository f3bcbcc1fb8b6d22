import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { format } from 'prettier';
import ts from 'typescript';
import { expect, inject, test } from 'vitest';
import { root } from './commands.js';
import { declarationsIn, exportsOf } from './exports.js';

test('the public API is as listed (after a deliberate change: npm run test:package -- --update)', async () => {
  const printer = ts.createPrinter({ removeComments: true });
  const entries = Object.values(declarationsIn(inject('project')).files);
  const declarations = entries.flatMap((entry) =>
    entry.statements.map((statement) =>
      printer.printNode(ts.EmitHint.Unspecified, statement, entry),
    ),
  );
  const style = { parser: 'typescript', singleQuote: true, printWidth: 100 };
  await expect(await format(declarations.join('\n\n'), style)).toMatchFileSnapshot(
    'public-api.txt',
  );
});

test('every export has a doc comment with an example, and a heading in the reference', () => {
  const reference = readFileSync(join(root, 'docs/api.md'), 'utf8');
  const exported = Object.values(exportsOf(inject('project'))).flat();
  expect(exported.length).toBeGreaterThan(0);
  for (const { name, tags } of exported) {
    expect(tags, name).toContain('example');
    expect(reference).toMatch(new RegExp(`^### .*\`${name}\``, 'm'));
  }
});
