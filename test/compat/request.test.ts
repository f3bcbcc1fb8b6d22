// The time limit of the manual's `request`.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { serve } from '../node/loopback.js';
import { runAside, writeFiles } from '../package/commands.js';
import { requestFile } from '../package/examples.js';
import { compileExample } from './load-example.js';
import { node24 } from './node-24.js';
import { output } from './setup.js';

const main = `
  import { setTimeout } from 'node:timers/promises';
  import { matches } from 'rescata';
  import { transient } from 'rescata/http';
  import { request } from './request.js';

  const [kept, cancelling] = [new AbortController(), new AbortController()];
  const inits = [undefined, { signal: undefined }, { signal: null }, { signal: kept.signal }, { signal: cancelling.signal }];
  // Until the engine has optimised the function, its local variable keeps the timeout alive.
  for (let round = 0; round < 1000; round++) {
    for (const init of inits) await request(process.argv[2] + '/ok', init);
  }
  const endings = ['silent', 'stalled'].flatMap((path) =>
    inits.map((init) => Promise.race([
      request(process.argv[2] + '/' + path, init).catch((error) => error.name + ' ' + matches(error, transient)),
      setTimeout(15_000, 'hangs'),
    ])),
  );
  setInterval(gc, 100);
  await setTimeout(1000);
  cancelling.abort();
  console.log(JSON.stringify(await Promise.all(endings)));
  process.exit();`;

test.for([
  ['this Node', () => process.execPath],
  ['Node 24', node24],
])(
  "on %s it times out with or without the caller's signal, while garbage is collected",
  async ([, node]) => {
    const url = await serve((request, response) => {
      if (request.url === '/ok') response.end();
      if (request.url === '/stalled') response.write('part');
    });
    const files = { 'main.js': main, 'request.js': compileExample(requestFile) };
    const folder = writeFiles(join(output, 'request'), files);
    const { stdout } = await runAside(folder, node(), '--expose-gc', 'main.js', url);
    const endings = [...Array(4).fill('TimeoutError true'), 'AbortError false'];
    expect(JSON.parse(stdout)).toEqual([...endings, ...endings]);
  },
);
