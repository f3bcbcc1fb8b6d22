// What an editor shows, asked of TypeScript's own language service.
import { join } from 'node:path';
import ts from 'typescript';
import { describe, expect, inject, test } from 'vitest';
import { dialects } from './type-check.js';

/** `¦` marks the cursor, in a decorator that stands on a class or on its method. */
function editorFor(dialect) {
  const path = join(inject('project'), 'editor.ts');
  const options = {
    strict: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
    types: [],
    experimentalDecorators: dialect === 'legacy',
  };
  let text = '';
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => options,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptFileNames: () => [path],
    getScriptVersion: (name) => (name === path ? text : ''),
    getScriptSnapshot: (name) =>
      ts.ScriptSnapshot.fromString(name === path ? text : ts.sys.readFile(name)),
  });
  function open(decorator, level) {
    const source = `
      import { Ensure, Report, Rescue, Retry } from 'rescata';
      ${level === 'class' ? decorator : ''}
      export class Users {
        size = 0;
        static make(): void {}
        ${level === 'method' ? decorator : ''}
        async find(): Promise<null> { return null; }
        recover(): null { return null; }
      }`;
    text = source.replace('¦', '');
    return [path, source.indexOf('¦')];
  }
  return {
    offers: (...place) =>
      service.getCompletionsAtPosition(...open(...place)).entries.map(({ name }) => name),
    hover: (...place) =>
      ts.displayPartsToString(service.getQuickInfoAtPosition(...open(...place)).documentation),
  };
}

describe.for(dialects)('under %s decorators', (dialect) => {
  const editor = editorFor(dialect);

  const handlers = [
    "@Rescue('¦')",
    "@Rescue({ in: RangeError, with: '¦' })",
    "@Rescue({ as: '¦' })",
    "@Rescue({ with: () => null, ensuring: '¦' })",
    "@Retry({ before: '¦' })",
    "@Report('¦')",
    "@Report({ with: '¦' })",
    "@Ensure('¦')",
    "@Ensure({ with: '¦' })",
  ];
  const selections = [
    "@Rescue({ with: 'recover', only: '¦' })",
    "@Retry({ only: ['¦'] })",
    "@Ensure({ with: 'recover', except: '¦' })",
    "@Report({ with: 'recover', except: ['¦'] })",
  ];
  test.for([
    ...handlers.map((decorator) => [decorator, 'method']),
    ...[...handlers, ...selections].map((decorator) => [decorator, 'class']),
  ])('%s on a %s offers its methods, and no field', (place) => {
    expect(editor.offers(...place).sort()).toEqual(['find', 'recover']);
  });

  test('a name that is half typed is completed', () => {
    expect(editor.offers("@Rescue('rec¦')", 'method')).toEqual(['recover']);
  });

  test('with `static`, the static methods are offered', () => {
    expect(editor.offers("@Retry({ static: true, only: '¦' })", 'class')).toEqual(['make']);
  });

  test.for([
    ['@Rescue({ ¦ })', 'ensuring'],
    ['@Retry({ attempts: 2, ¦ })', 'until'],
  ])('%s offers its options', ([decorator, option]) => {
    expect(editor.offers(decorator, 'method')).toContain(option);
  });

  test.for([
    ['@Rescue({ i¦n: RangeError, with: () => null })', 'An error class'],
    ['@Rescue({ wi¦th: () => null })', 'The rescuer'],
    ['@Rescue({ a¦s: RangeError })', 'Throw this error instead'],
    ['@Retry({ att¦empts: 2 })', 'Attempts in total'],
    ['@Retry({ un¦til: () => true })', 'Whether a result is good enough'],
    ['@Retry({ outer¦most: true })', 'On a class'],
    ["@Ensure({ wi¦th: 'recover' })", 'The ensurer'],
    ["@Ensure({ with: 'recover', o¦n: 'success' })", 'Run only if'],
    ["@Report({ wi¦th: 'recover' })", 'The reporter'],
    ["@Report({ with: 'recover', on¦ly: 'find' })", 'On a class'],
  ])('hovering %s shows its doc comment', ([decorator, words]) => {
    expect(editor.hover(decorator, 'class')).toContain(words);
  });
});
