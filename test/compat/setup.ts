import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pack, root, run } from '../package/commands.js';

export const modules = join(root, 'test/compat/node_modules');
export const output = join(root, 'test/compat/dist');

/** Unpacks the packed library among this package's dependencies. */
export default function setup() {
  const installed = join(modules, 'rescata');
  for (const folder of [output, installed]) {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder);
  }
  run(installed, 'tar', '--extract', '--strip-components=1', '--file', pack(output));
}
