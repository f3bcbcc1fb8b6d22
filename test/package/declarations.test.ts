// A library that is built with `declaration` must be able to name whatever it gets from ours.
import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { attempt, bin, writeFiles } from './commands.js';
import { exportsOf } from './exports.js';

const EVENTS = ['retryScheduled', 'retried', 'recovered', 'gaveUp', 'rescued', 'escaped'];

/** For each type that needs arguments, those that are tried. */
const TYPE_ARGUMENTS = {
  EventOf: EVENTS.map((type) => `<'${type}'>`),
  WholeStreamOptions: ['', '<string>'],
  SharedRule: ['<{ close(): void }>'],
};

/** For each function, the arguments that it is called with. */
const ARGUMENTS = {
  Ensure: ['() => {}', "'close'", "{ only: 'run', with: 'close' }", 'use<rescata.EnsureOptions>()'],
  FollowObservables: [''],
  Report: ['() => {}', "{ in: TypeError, with: 'log' }", 'use<rescata.ReportOptions>()'],
  Rescuable: ['', 'class {}'],
  Rescue: ['() => null', "'recover'", '{ only: /^get/, in: { code: 1 }, as: RangeError }'],
  Retry: ['', "{ except: 'run', report() {} }", 'use<rescata.RetryOptions>()'],
  applyRules: ['class {}, rescata.Report(() => {})'],
  backoff: [''],
  causedBy: ['TypeError', '{ code: /^E/ }'],
  explain: ["class { run() {} }, 'run'"],
  guard: ['() => 1, rescata.Retry()', '{ run() {} }, rescata.Retry()'],
  lazy: ['() => TypeError'],
  limitRetries: ['{}'],
  matches: ['new Error(), TypeError'],
  matching: ['() => true'],
  policy: ['', 'rescata.Retry(), rescata.Rescue(() => null)'],
  wholeStream: ['async function* () {}'],
  retryAfter: [''],
  subscribe: ["'gaveUp', () => {}"],
};

function usesOf({ name, isValue, isFunction }, entry) {
  const member = name === 'default' ? 'plugin' : `${entry}.${name}`;
  if (!isValue) {
    const values = (TYPE_ARGUMENTS[name] ?? ['']).map((given) => `use<${member}${given}>()`);
    // A string cannot be spread.
    if (name === 'EventType') return values;
    return values.flatMap((value) => [value, `{ ...${value}, extra: 1 }`]);
  }
  if (!isFunction) return [member];
  expect(ARGUMENTS, 'each function needs arguments here').toHaveProperty(name);
  return [member, ...ARGUMENTS[name].map((given) => `${member}(${given})`)];
}

test('a module may export each of our values, results and spread types', () => {
  const entries = Object.entries(exportsOf(inject('project')));
  const uses = entries.flatMap(([entry, names]) => names.flatMap((each) => usesOf(each, entry)));
  const source = [
    ...entries.map(([entry]) => `import * as ${entry} from '${specifierOf(entry)}';`),
    "import plugin from 'rescata/eslint';",
    'declare function use<Value>(): Value;',
    ...uses.map((use, index) => `export const use${index} = ${use};`),
  ].join('\n');
  const compilerOptions = { target: 'ES2022', module: 'NodeNext', strict: true, types: [] };
  const folder = writeFiles(join(inject('project'), 'declarations'), {
    'imports.mts': source,
    'requires.cts': source,
    'tsconfig.json': {
      compilerOptions: { ...compilerOptions, declaration: true, outDir: 'dist' },
      files: ['imports.mts', 'requires.cts'],
    },
  });
  expect(attempt(folder, bin('tsc')).stdout).toBe('');

  // What it has written must compile too, for the library's own users.
  const written = ['dist/imports.d.mts', 'dist/requires.d.cts'];
  writeFiles(folder, { 'tsconfig.json': { compilerOptions, files: written } });
  expect(attempt(folder, bin('tsc')).stdout).toBe('');
});

const specifierOf = (entry) => (entry === 'rescata' ? entry : `rescata/${entry}`);
