import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, inject, onTestFinished, test } from 'vitest';
import { writeFiles } from './commands.js';

// The cap comes from the ESM build and the rules from the CJS build. A call that slept out its
// hour would outlast the test.
const SERVICE = `
  import { createServer } from 'node:http';
  import { createRequire } from 'node:module';
  import { limitRetries } from 'rescata';
  const { guard, Rescue, Retry } = createRequire(import.meta.url)('rescata');

  const order = guard(
    async (isHealthy) => isHealthy ? 'placed' : Promise.reject(new Error('busy')),
    Retry({ attempts: 9, delay: 3_600_000, report: (error, call) => call.attempts === 1 && console.log('waiting') }),
    Rescue((error, call) => error.message + ' after ' + call.attempts),
  );
  const server = createServer(async (request, response) => {
    response.setHeader('connection', 'close').end(await order(false));
  }).listen(0, '127.0.0.1', () => console.log(server.address().port));

  process.once('SIGTERM', () => limitRetries(JSON.parse(process.argv[2])));
  process.once('SIGTERM', async () => {
    console.log(await order(true));
    server.close();
  });`;

test.for([
  [{ attempts: 3, delay: 100 }, 'busy after 3'],
  [{ attempts: 1 }, 'busy after 1'],
])(
  'on SIGTERM, a cap of %j lets a service answer its waiting calls and exit',
  async ([cap, answer]) => {
    const cwd = writeFiles(join(inject('project'), 'shutdown'), { 'service.js': SERVICE });
    const child = spawn(process.execPath, ['service.js', JSON.stringify(cap)], {
      cwd,
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    onTestFinished(() => child.kill('SIGKILL'));
    const exited = once(child, 'exit');
    const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
    const nextLine = async () => (await lines.next()).value;

    const url = `http://127.0.0.1:${await nextLine()}`;
    const answers = Array.from({ length: 15 }, async () => (await fetch(url)).text());
    for (let count = 0; count < answers.length; count++) expect(await nextLine()).toBe('waiting');
    child.kill('SIGTERM');

    expect(await Promise.all(answers)).toEqual(Array(15).fill(answer));
    expect([await nextLine(), await exited]).toEqual(['placed', [0, null]]);
  },
);
