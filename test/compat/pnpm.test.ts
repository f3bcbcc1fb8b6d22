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
  const repository = join(scratch, 'repository');
  const dependencies = { rescata: snapshot(repository) };
  const commit = run(repository, 'git', 'rev-parse', 'HEAD').trim();
  const setting = setUpFile('pnpm-workspace.yaml')
    .replace('git+<the URL>', dependencies.rescata)
    .replace('<the commit>', commit);
  const project = writeFiles(join(scratch, 'project'), { 'package.json': { dependencies } });
  const install = [process.execPath, join(modules, 'pnpm/bin/pnpm.cjs'), 'install'];
  install.push('--store-dir', join(scratch, 'store'), '--config.update-notifier=false');

  const refusal = attempt(project, ...install).stdout;
  expect(refusal).toContain('ERR_PNPM_GIT_DEP_PREPARE_NOT_ALLOWED');
  expect(refusal).toContain(`rescata@${dependencies.rescata}#${commit}`);
  run(writeFiles(project, { 'pnpm-workspace.yaml': setting }), ...install);
  expect(run(project, process.execPath, '--print', "require('rescata').Rescue.name")).toBe(
    'Rescue\n',
  );
});
