import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { install, pack, root } from './commands.js';

/** Installs the packed library in a project outside the checkout, for the tests to work in. */
export default function setup({ provide }) {
  const scratch = mkdtempSync(join(tmpdir(), 'packed-'));
  const tarball = pack(scratch);
  // What the examples and type tests import lies one level up, apart from what was installed.
  mkdirSync(join(scratch, 'tools/node_modules'), { recursive: true });
  for (const name of ['@types', 'esbuild', 'expect-type', 'rxjs', 'typescript', 'vitest']) {
    symlinkSync(join(root, 'node_modules', name), join(scratch, 'tools/node_modules', name), 'dir');
  }
  provide('scratch', scratch);
  provide('tarball', tarball);
  provide('project', install(join(scratch, 'tools/project'), tarball));
  return () => rmSync(scratch, { recursive: true });
}
