import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { attempt, bin, root, run, writeFiles } from './commands.js';
import { printedBy, requestFile, setUpFile } from './examples.js';

const exported = readFileSync(join(root, 'src/index.ts'), 'utf8').matchAll(
  /export (type )?{([^}]*)}/g,
);
const importable = [...exported].flatMap(([, type = '', names]) =>
  names
    .split(/\W+/)
    .filter(Boolean)
    .map((name) => [type, name]),
);

/** An example may leave out its import. It gets only what it uses, as an unused import is an error. */
export function withImports(code) {
  if (code.includes("from 'rescata'")) return code;
  const bare = code.replace(/\/\/.*|'.*?'/g, '');
  const imports = importable
    .filter(([, name]) => new RegExp(`(?<![.\\w])${name}\\b`).test(bare))
    .map(([type, name]) => `import ${type}{ ${name} } from 'rescata';`);
  return imports.join('') + code;
}

const stemOf = ({ place }) => place.replace(/\W/g, '-');

function writeProject(folder, dialect, examples) {
  const { compilerOptions } = JSON.parse(setUpFile('tsconfig.json'));
  Object.assign(compilerOptions, {
    experimentalDecorators: dialect === 'legacy',
    types: ['node'],
    skipLibCheck: true,
  });
  const files = examples.map((each) => [
    `${stemOf(each)}.${each.language}`,
    withImports(each.code),
  ]);
  return writeFiles(folder, {
    ...Object.fromEntries(files),
    'request.ts': requestFile,
    'tsconfig.json': {
      extends: join(root, 'node_modules/@tsconfig/strictest/tsconfig.json'),
      compilerOptions,
    },
  });
}

/** Declares a test for each example: it compiles, and prints what it shows. */
export function testExamples(folder, dialect, examples) {
  beforeAll(() => void run(writeProject(folder, dialect, examples), bin('tsc')), 280_000);

  test.for(examples)('the example at $place prints what it shows', (example) => {
    expect(run(folder, 'node', `${stemOf(example)}.js`)).toBe(printedBy(example));
  });
}

/** Each line under a `@ts-expect-error` must get an error with the words of that comment. */
export function expectRefusals(folder, dialect, examples) {
  const refused = examples.filter(({ code }) => code.includes('@ts-expect-error'));
  const bare = refused.map((each) => ({
    ...each,
    code: each.code.replaceAll('@ts-expect-error', ''),
  }));
  const { stdout } = attempt(writeProject(folder, dialect, bare), bin('tsc'), '--noEmit');
  const errors = stdout.split(/\n(?=\S)/);
  expect(refused.length).toBeGreaterThan(0);
  for (const example of refused) {
    example.code.split('\n').forEach((line, index) => {
      const words = /@ts-expect-error (.+)/.exec(line)?.[1];
      const place = `${stemOf(example)}.ts(${index + 2},`;
      const error = errors.filter((each) => each.startsWith(place)).join('\n');
      if (words) expect.soft(error, place).toContain(words);
    });
  }
}
