import { execFileSync } from 'node:child_process';

/** The path of a Node 24, to run beside the Node that runs the checks. */
export function node24() {
  const path = process.env.NODE_24;
  if (!path) throw new Error('Set NODE_24 to the path of a Node 24 executable.');
  const version = execFileSync(path, ['--version'], { encoding: 'utf8' }).trim();
  if (!version.startsWith('v24.')) throw new Error(`NODE_24 is Node ${version}, not Node 24.`);
  return path;
}
