import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { format } from 'prettier';
import ts from 'typescript';
import { expect, inject, test } from 'vitest';
import { root } from './commands.js';

const paths = ['rescata', 'http', 'rxjs', 'strict'].map((name) =>
  join(inject('project'), `node_modules/rescata/dist/${name}.d.ts`),
);
const program = ts.createProgram(paths, { types: [] });
const entries = paths.map((path) => program.getSourceFile(path));

test('the public API is as listed (after a deliberate change: npm run test:package -- --update)', async () => {
  const printer = ts.createPrinter({ removeComments: true });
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
  const checker = program.getTypeChecker();
  const reference = readFileSync(join(root, 'docs/api.md'), 'utf8');
  const exported = entries.flatMap((entry) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(entry)),
  );
  expect(exported.length).toBeGreaterThan(0);
  for (const alias of exported) {
    const tags = checker.getAliasedSymbol(alias).getJsDocTags(checker);
    expect(
      tags.map((tag) => tag.name),
      alias.name,
    ).toContain('example');
    expect(reference).toMatch(new RegExp(`^### .*\`${alias.name}\``, 'm'));
  }
});
