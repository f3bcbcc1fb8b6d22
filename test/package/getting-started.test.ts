import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { attempt, bin, run, writeFiles } from './commands.js';
import { blocksOf, printedBy, TUTORIAL } from './examples.js';
import { dialects } from './type-check.js';

const all = (title) => blocksOf(TUTORIAL).filter((block) => block.title === title);
const [main] = all('main.ts');
const [settings] = all('tsconfig.json');

function projectOf(name, dialect, titles, files = {}) {
  const { compilerOptions } = JSON.parse(settings.code);
  const folder = join(inject('project'), `tutorial-${name}`);
  rmSync(folder, { recursive: true, force: true });
  return writeFiles(folder, {
    ...Object.fromEntries(titles.map((title) => [title, all(title).at(-1).code])),
    ...files,
    'tsconfig.json': {
      compilerOptions: { ...compilerOptions, experimentalDecorators: dialect === 'legacy' },
    },
  });
}

test.for(dialects)(
  'under %s decorators, each version of the service prints the same',
  (dialect) => {
    const versions = all('profiles.ts');
    expect(versions).toHaveLength(4);
    for (const { code } of versions) {
      const folder = projectOf('steps', dialect, ['api.ts', 'main.ts'], {
        'profiles.ts': code,
      });
      run(folder, bin('tsc'));
      expect(run(folder, bin('tsx'), 'main.ts')).toBe(printedBy(main));
    }
  },
);

test("the page's test compiles and passes", () => {
  const titles = ['api.ts', 'profiles.ts', 'profiles.test.ts'];
  const folder = projectOf('test', 'standard', titles);
  run(folder, bin('tsc'));
  expect(run(folder, bin('tsx'), '--test', 'profiles.test.ts')).toMatch(/pass 1\b/);
});

/** The project with one version of the service, changed as the page says. */
const changed = (version, from, to) =>
  projectOf('changed', 'standard', ['api.ts', 'main.ts'], {
    'profiles.ts': all('profiles.ts')[version].code.replace(from, to),
  });

test('a fallback of 0 does not compile', () => {
  expect(attempt(changed(1, '=> null', '=> 0'), bin('tsc')).stdout).toContain('not assignable');
});

test('the class rules are refused if one method calls the other', () => {
  const folder = changed(2, "get('photo', id)", 'this.name(id)');
  expect(attempt(folder, bin('tsx'), 'main.ts').stderr).toContain("Add except: ['name']");
});

test("without `Rescuable()`, the base class's rules miss the subclass's method", () => {
  const folder = changed(3, ' extends Rescuable()', '');
  expect(attempt(folder, bin('tsx'), 'main.ts').stderr).toContain('HTTP 404');
});
