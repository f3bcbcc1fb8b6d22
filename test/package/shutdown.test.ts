import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { writeFiles } from './commands.js';
import { codeOf } from './examples.js';
import { startService } from './service-process.js';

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
  // test/compat/service.test.ts waits for the manual's own figure.
  [
    "the manual's line",
    codeOf('docs/production.md', 'shutdown').replace('20_000', '100'),
    'busy after 1',
  ],
  [
    'a cap on attempts and waits',
    "process.once('SIGTERM', () => limitRetries({ attempts: 3, delay: 100 }));",
    'busy after 3',
  ],
])(
  'on SIGTERM, %s lets a service answer its waiting calls and exit',
  async ([, onSignal, answer]) => {
    const cwd = writeFiles(join(inject('project'), 'shutdown'), {
      'service.js': serviceWith(onSignal),
    });
    const { child, exited, nextLine, get } = await startService(cwd, 'service.js');
    const answers = Array.from({ length: 15 }, () => get('/'));
    for (let count = 0; count < answers.length; count++) expect(await nextLine()).toBe('waiting');
    child.kill('SIGTERM');

    expect(await Promise.all(answers)).toEqual(Array(15).fill(answer));
    expect([await nextLine(), await exited]).toEqual(['placed', [0, null]]);
  },
);
