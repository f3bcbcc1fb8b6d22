import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { attempt, run, snapshot, writeFiles } from '../package/commands.js';
import { setUpFile } from '../package/examples.js';
import { modules } from './setup.js';

test("pnpm builds a git dependency with the set-up page's setting, and not without", () => {
  const scratch = mkdtempSync(join(tmpdir(), 'pnpm-'));
  onTestFinished(() => rmSync(scratch, { recursive: true }));
  const dependencies = { rescata: snapshot(join(scratch, 'repository')) };
  const project = writeFiles(join(scratch, 'project'), { 'package.json': { dependencies } });
  const install = [process.execPath, join(modules, 'pnpm/bin/pnpm.cjs'), 'install'];
  install.push('--store-dir', join(scratch, 'store'), '--config.update-notifier=false');

  expect(attempt(project, ...install).stdout).toContain('GIT_DEP_PREPARE_NOT_ALLOWED');
  run(writeFiles(project, { 'pnpm-workspace.yaml': setUpFile('pnpm-workspace.yaml') }), ...install);
  expect(run(project, process.execPath, '--print', "require('rescata').Rescue.name")).toBe(
    'Rescue\n',
  );
});
