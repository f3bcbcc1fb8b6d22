import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { withImports } from '../package/check-examples.js';
import { writeFiles } from '../package/commands.js';
import { codeOf } from '../package/examples.js';
import { compilers } from './compilers.js';
import { output } from './setup.js';

export function load(code) {
  const name = `${randomUUID()}.js`;
  return import(join(writeFiles(join(output, 'loaded'), { [name]: code }), name));
}

/** The exports of a page's block, by the name on its fence. `change` may edit its code first. */
export const loadExample = (page, title, change = (code) => code) =>
  load(compilers.tsc(withImports(change(codeOf(page, title))), 'legacy'));
