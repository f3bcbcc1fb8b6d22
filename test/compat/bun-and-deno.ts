// The commands that run `main.js` in these runtimes, with nothing fetched from a registry.
import { join } from 'node:path';
import { modules } from './setup.js';

/** Not through `.bin`, where either of the two releases may be linked. */
export const bun = (release = 'bun') => [
  join(modules, release, 'bin/bun.exe'),
  '--no-install',
  'main.js',
];

export const deno = (...permissions) => [
  join(modules, '.bin/deno'),
  'run',
  ...permissions,
  '--no-remote',
  '--no-lock',
  '--node-modules-dir=manual',
  'main.js',
];
