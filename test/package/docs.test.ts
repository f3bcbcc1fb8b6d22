import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, inject, test } from 'vitest';
import { expectRefusals, testExamples } from './check-examples.js';
import { attempt, bin, root, run, writeFiles } from './commands.js';
import { codeOf, examples, pages, printedBy, setUpFile } from './examples.js';
import { dialects } from './type-check.js';

describe.for(dialects)('under %s decorators', (dialect) => {
  testExamples(join(inject('project'), `docs-${dialect}`), dialect, examples);

  test('the compiler refuses what the examples say it does, in their words', () => {
    expectRefusals(join(inject('project'), `refusals-${dialect}`), dialect, examples);
  });
});

test.for(['by-hand.mts', 'rates.mts'])("the README's %s runs as it is saved", (name) => {
  const code = codeOf('README.md', name);
  const folder = writeFiles(join(inject('project'), 'readme'), {
    [name]: code,
    'package.json': {},
  });
  expect(run(folder, bin('tsx'), name)).toBe(printedBy({ code }));
});

test('the example service prints what its page shows', () => {
  const shown = codeOf('docs/example/README.md', 'output');
  expect(run(root, 'npm', 'run', '--silent', 'example')).toBe(shown);
});

test("the recipe's own decorator has its fallback checked", () => {
  const code = codeOf('docs/recipes.md', 'own-decorator').replace(
    '  @OrElse(0,',
    "  // @ts-expect-error the rescuer's result does not fit\n  @OrElse('none',",
  );
  expectRefusals(join(inject('project'), 'own-decorator'), 'standard', [
    { place: 'own', language: 'ts', code },
  ]);
});

test.for(dialects)("the set-up page's Vitest settings work with %s decorators", (dialect) => {
  const folder = writeFiles(join(inject('project'), `vitest-${dialect}`), {
    ...(dialect === 'legacy'
      ? { 'tsconfig.json': { compilerOptions: { experimentalDecorators: true } } }
      : { 'vitest.config.ts': setUpFile('vitest.config.ts') }),
    'rescue.test.ts': `
      import { Rescue } from 'rescata';
      import { expect, test } from 'vitest';
      class Parser { @Rescue(() => 0) parse(): number { return JSON.parse('{'); } }
      test('rescues', () => expect(new Parser().parse()).toBe(0));`,
  });
  expect(run(folder, bin('vitest'), 'run')).toContain('1 passed');
});

test("the set-up page is right about tsc's settings", () => {
  const folder = join(inject('project'), 'settings');
  const errorsOf = (code, option) => {
    const source = `import { Ensure, Rescuable } from 'rescata'; void [Ensure, Rescuable]; ${code}`;
    const { compilerOptions } = JSON.parse(setUpFile('tsconfig.json'));
    Object.assign(compilerOptions, { [option]: true, declaration: true, types: [] });
    writeFiles(folder, { 'main.ts': source, 'tsconfig.json': { compilerOptions } });
    return attempt(folder, bin('tsc')).stdout;
  };
  const closing = (access) => `export class A { @Ensure('end') run() {} ${access} end() {} }`;
  expect(errorsOf(closing('private'), 'noUnusedLocals')).toContain("'end' is declared but");
  expect(errorsOf(closing('protected'), 'noUnusedLocals')).toBe('');
  expect(errorsOf('export class A extends Rescuable() {}', 'isolatedDeclarations')).toContain(
    'TS9021',
  );
  expect(errorsOf(setUpFile('isolated.ts'), 'isolatedDeclarations')).toBe('');

  const fresh = writeFiles(join(folder, 'fresh'), {
    'main.ts': '@((_: unknown) => {}) class A {}',
  });
  run(fresh, bin('tsc'), '--init');
  attempt(fresh, bin('tsc'));
  expect(readFileSync(join(fresh, 'main.js'), 'utf8')).toContain('@(');
});

test("the README has at most 700 words, and at most 20,000 with the users' pages", () => {
  const wordsIn = (page) => readFileSync(join(root, page), 'utf8').match(/\S+/g).length;
  const forUsers = pages.filter((page) => !/architecture|contributing/.test(page));
  expect(wordsIn('README.md')).toBeLessThanOrEqual(700);
  expect(forUsers.reduce((sum, page) => sum + wordsIn(page), 0)).toBeLessThanOrEqual(20_000);
});

test.for(pages)('the links in %s lead somewhere, in the installed package', (page) => {
  const root = join(inject('project'), 'node_modules/rescata');
  const links = readFileSync(join(root, page), 'utf8').matchAll(/]\((?!http)([^)#]*)#?([^)]*)\)/g);
  const broken = [...links].filter(([, file, anchor]) => {
    const target = file ? join(root, dirname(page), file) : join(root, page);
    if (!existsSync(target)) return true;
    const headings = anchor && [...readFileSync(target, 'utf8').matchAll(/^#+ (.*)/gm)];
    return (
      anchor &&
      !headings.some(
        ([, title]) =>
          title
            .toLowerCase()
            .replace(/[^\w -]/g, '')
            .replaceAll(' ', '-') === anchor,
      )
    );
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
