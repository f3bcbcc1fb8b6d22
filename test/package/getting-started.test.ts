import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { attempt, bin, run, writeFiles } from './commands.js';
import { blocksOf, printedBy, TUTORIAL } from './examples.js';
import { dialects } from './type-check.js';

const all = (title) => blocksOf(TUTORIAL).filter((block) => block.title === title);
const [main] = all('main.ts');
const [plain, strict] = all('tsconfig.json');

function projectOf(name, dialect, settings, titles, files = {}) {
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
      const folder = projectOf('steps', dialect, strict, ['api.ts', 'main.ts'], {
        'profiles.ts': code,
        'no-waits.ts': "import { limitRetries } from 'rescata'; limitRetries({ delay: 0 });",
      });
      run(folder, bin('tsc'));
      expect(run(folder, bin('tsx'), '--import', './no-waits.ts', 'main.ts')).toBe(printedBy(main));
    }
  },
);

test.for(dialects)('under %s decorators, only `rescata/strict` finds the mistake', (dialect) => {
  const errorsWith = (settings) =>
    attempt(projectOf('mistake', dialect, settings, ['mistake.ts']), bin('tsc')).stdout;
  expect(errorsWith(plain)).toBe('');
  expect(errorsWith(strict)).toContain(all('error')[0].code.trim());
});

test("the page's test compiles and passes", () => {
  const titles = ['api.ts', 'profiles.ts', 'profiles.test.ts'];
  const folder = projectOf('test', 'standard', strict, titles);
  run(folder, bin('tsc'));
  expect(run(folder, bin('tsx'), '--test', 'profiles.test.ts')).toMatch(/pass 1\b/);
});

test("a method's rescue hides the class's rules, and the policy retries and reports first", () => {
  const outcomes = all('hidden.ts').map(({ code }) => {
    const folder = projectOf('hidden', 'standard', strict, ['api.ts'], {
      'hidden.ts': code,
      'main.ts': `import { requests } from './api.js'; import { Profiles } from './hidden.js';
        console.log(await new Profiles().name('busy'), requests.length);`,
    });
    run(folder, bin('tsc'));
    const { stdout, stderr } = attempt(folder, bin('tsx'), 'main.ts');
    return [stdout, stderr];
  });
  expect(outcomes).toEqual([
    ['unknown 1\n', ''],
    ['unknown 3\n', 'Error: HTTP 503\n'],
  ]);
});
