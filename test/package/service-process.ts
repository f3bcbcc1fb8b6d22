import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';

/** Starts a service that first prints its port on loopback. It lives no longer than the test. */
export async function startService(cwd, ...args) {
  const child = spawn(process.execPath, args, { cwd, stdio: ['ignore', 'pipe', 'inherit'] });
  onTestFinished(() => child.kill('SIGKILL'));
  const exited = once(child, 'exit');
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const nextLine = async () => (await lines.next()).value;
  const origin = `http://127.0.0.1:${await nextLine()}`;
  const get = async (path) => (await fetch(origin + path)).text();
  return { child, exited, nextLine, get };
}
