import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { withImports } from '../package/check-examples.js';
import { writeFiles } from '../package/commands.js';
import { codeOf, requestFile } from '../package/examples.js';
import { compilers } from './compilers.js';
import { output } from './setup.js';

/** A block as JavaScript. */
export const compileExample = (code) => compilers.tsc(withImports(code), 'legacy');

export function load(code) {
  const files = { 'main.js': code, 'request.js': compileExample(requestFile) };
  return import(join(writeFiles(join(output, 'loaded', randomUUID()), files), 'main.js'));
}

/** The exports of a page's block, by the name on its fence. `change` may edit its code first. */
export const loadExample = (page, title, change = (code) => code) =>
  load(compileExample(change(codeOf(page, title))));
