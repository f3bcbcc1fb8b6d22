// What the decorators cost the type checker: 1,000 methods with a Retry and a Rescue each, and without.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { METHODS, projectOf } from './services.js';
import { median, printTable } from './timing.js';

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const cwd = fileURLToPath(new URL('dist', import.meta.url));
mkdirSync(cwd, { recursive: true });

function check(rules, dialect = 'standard') {
  const files = projectOf(rules, dialect, '../../../dist/rescata.js');
  for (const [name, text] of Object.entries(files)) writeFileSync(`${cwd}/${name}`, text);
  const reports = Array.from({ length: 3 }, () =>
    execFileSync(process.execPath, [tsc, '--extendedDiagnostics'], { cwd, encoding: 'utf8' }),
  );
  const figure = (name) =>
    median(reports.map((report) => Number(new RegExp(`${name}: +([\\d.]+)`).exec(report)[1])));
  return ['Instantiations', 'Check time', 'Memory used'].map(figure);
}

const bare = check('none');
const [, bareSeconds] = bare;
printTable(
  ['1,000 methods', 'instantiations a method', 'time to check', 'memory'],
  Object.entries({
    'without decorators': bare,
    'two rules each': check('plain'),
    'the same, with legacy decorators': check('plain', 'legacy'),
    'two rules, with a delay, and a rescuer that takes parameters': check('inferred'),
    'two shared rules each': check('shared'),
  }).map(([title, [instantiations, seconds, kilobytes]]) => [
    title,
    Math.round(instantiations / METHODS),
    `${seconds} s, ${(seconds / bareSeconds).toFixed(1)}×`,
    `${Math.round(kilobytes / 1000)} MB`,
  ]),
);
