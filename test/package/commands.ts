import { execFile, spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';

export const root = fileURLToPath(new URL('../..', import.meta.url));

export const bin = (name) => join(root, 'node_modules/.bin', name);

/** The compilers' and runtimes' update checks and telemetry are turned off. */
function optionsIn(cwd) {
  const quiet = { DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1', NEXT_TELEMETRY_DISABLED: '1' };
  const env = { ...process.env, NO_COLOR: '1', ...quiet };
  return { cwd, env, encoding: 'utf8', timeout: 280_000 };
}

/** Runs a command while this process goes on, as it must if the command talks to its servers. */
export async function runAside(cwd, command, ...args) {
  try {
    return await promisify(execFile)(command, args, optionsIn(cwd));
  } catch (error) {
    // Node's message does not say how the command ended.
    const ending = error.killed ? 'it ran out of time' : (error.signal ?? `code ${error.code}`);
    throw new Error(`${command} failed (${ending}):\n${error.stderr}`, { cause: error });
  }
}

/** Runs a command to its end. */
export function attempt(cwd, command, ...args) {
  const result = spawnSync(command, args, optionsIn(cwd));
  if (result.error) throw result.error;
  return result;
}

/** Returns what a command printed, and throws that if it failed. */
export function run(cwd, command, ...args) {
  const { status, stdout, stderr } = attempt(cwd, command, ...args);
  if (status !== 0) throw new Error(`${[command, ...args].join(' ')} failed:\n${stdout}${stderr}`);
  return stdout;
}

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(
      join(folder, name),
      typeof content === 'string' ? content : JSON.stringify(content),
    );
  }
  return folder;
}

/** Builds and packs the library into a folder, and returns the tarball's path. */
export function pack(folder) {
  return join(folder, run(root, 'npm', 'pack', '--silent', '--pack-destination', folder).trim());
}

/** Commits the working tree to a new repository in a folder, and returns its git URL. */
export function snapshot(folder) {
  const files = run(root, 'git', 'ls-files', '--cached', '--others', '--exclude-standard');
  for (const file of files.trim().split('\n')) {
    if (existsSync(join(root, file))) cpSync(join(root, file), join(folder, file));
  }
  const settings = ['user.name=test', 'user.email=test@example.com', 'commit.gpgsign=false'];
  run(folder, 'git', 'init');
  run(folder, 'git', 'add', '.');
  run(folder, 'git', ...settings.flatMap((setting) => ['-c', setting]), 'commit', '-m', 'Snapshot');
  return `git+${pathToFileURL(folder)}`;
}

export function install(folder, ...sources) {
  writeFiles(folder, { 'package.json': { private: true, type: 'module' } });
  run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...sources);
  return folder;
}
