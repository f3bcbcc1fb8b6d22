import { join } from 'node:path';
import ts from 'typescript';

const ENTRIES = ['rescata', 'eslint', 'http', 'rxjs'];

/** The declaration files of the library that is installed in a project, by their entry's name. */
export function declarationsIn(project) {
  const pathOf = (entry) => join(project, `node_modules/rescata/dist/${entry}.d.ts`);
  const program = ts.createProgram(ENTRIES.map(pathOf), { types: [] });
  const files = ENTRIES.map((entry) => [entry, program.getSourceFile(pathOf(entry))]);
  return { checker: program.getTypeChecker(), files: Object.fromEntries(files) };
}

/** What each entry exports. */
export function exportsOf(project) {
  const { checker, files } = declarationsIn(project);
  function describe(alias) {
    const symbol = checker.getAliasedSymbol(alias);
    const isValue = (symbol.flags & ts.SymbolFlags.Value) !== 0;
    return {
      name: alias.name,
      isValue,
      isFunction: isValue && checker.getTypeOfSymbol(symbol).getCallSignatures().length > 0,
      tags: symbol.getJsDocTags(checker).map((tag) => tag.name),
    };
  }
  return Object.fromEntries(
    Object.entries(files).map(([entry, file]) => [
      entry,
      checker.getExportsOfModule(checker.getSymbolAtLocation(file)).map(describe),
    ]),
  );
}
