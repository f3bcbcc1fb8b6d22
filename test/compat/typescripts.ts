import { join } from 'node:path';
import { modules } from './setup.js';

const tscOf = (name) => join(modules, name, 'bin/tsc');

/** Each version of TypeScript that is tested, and its compiler. */
export const typescripts = [
  ['5.4', tscOf('typescript-5.4')],
  ['5.9', tscOf('typescript')],
  ['6', tscOf('typescript-6')],
  ['7', tscOf('typescript-7')],
];
