import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, inject, onTestFinished, test } from 'vitest';
import { writeFiles } from './commands.js';
import { codeOf } from './examples.js';

// The cap comes from the ESM build and the rules from the CJS build. A call that slept out its
// hour would outlast the test.
const serviceWith = (onSignal) => `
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

  ${onSignal}
  process.once('SIGTERM', async () => {
    console.log(await order(true));
    server.close();
  });`;

test.for([
  ["the manual's cap", codeOf('docs/production.md', 'shutdown'), 'busy after 3'],
  [
    'a cap of one attempt',
    "process.once('SIGTERM', () => limitRetries({ attempts: 1 }));",
    'busy after 1',
  ],
])(
  'on SIGTERM, %s lets a service answer its waiting calls and exit',
  async ([, onSignal, answer]) => {
    const cwd = writeFiles(join(inject('project'), 'shutdown'), {
      'service.js': serviceWith(onSignal),
    });
    const child = spawn(process.execPath, ['service.js'], {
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
