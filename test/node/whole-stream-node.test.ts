// `wholeStream` over Node's own streams and sockets.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { compose, PassThrough, pipeline, Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { wholeStream } from 'rescata/http';
import { describe, expect, onTestFinished, test } from 'vitest';
import { readAll } from '../behaviour/iterating.js';
import { Base, sleep } from '../behaviour/probes.js';
import { serve } from './loopback.js';
import { uncaughtErrors } from './rejections.js';

/** It is longer than a stream reads at once, so it is still open after its first line. */
const longFile = fileURLToPath(new URL('../../package-lock.json', import.meta.url));
const reason = new Base('the caller left');

async function stallingBody(signal) {
  const url = await serve((_request, response) => response.write('first\n'));
  return Readable.fromWeb((await fetch(url, { signal })).body);
}

const file = (signal) => createReadStream(longFile, { signal, highWaterMark: 64 });

describe.for([
  ['that has our signal', (input) => createInterface({ input })],
  [
    'that has our signal, as the readline has',
    (input, signal) => createInterface({ input, signal }),
  ],
])('a readline over a stream %s', ([, linesOf]) => {
  test.for([
    ['a break', 'a body', stallingBody],
    ['a stall', 'a body', stallingBody],
    ['an abort', 'a body', stallingBody],
    ['a break', 'a file', file],
    ['an abort', 'a file', file],
  ])('does not end the process at %s in %s', async ([ending, , inputOf]) => {
    const controller = new AbortController();
    const options = { signal: controller.signal, idle: ending === 'a stall' ? 1000 : Infinity };
    const stream = wholeStream(async (signal) => linesOf(await inputOf(signal), signal), options);
    const uncaught = await uncaughtErrors(async () => {
      await stream.next();
      if (ending === 'a break') await stream.return();
      if (ending === 'an abort') controller.abort(reason);
      const { thrown } = await readAll(stream);
      if (ending === 'a stall') expect(thrown.code).toBe('ERR_STREAM_STALLED');
      else expect(thrown).toBe(controller.signal.reason);
    });
    expect(uncaught).toEqual([]);
  });
});

test('a file that is opened with our signal after the wait has ended does not end the process', async () => {
  const opened = [];
  async function open(signal) {
    await once(signal, 'abort');
    opened.push(file(signal));
    return opened[0];
  }
  const uncaught = await uncaughtErrors(async () => {
    expect((await readAll(wholeStream(open, { idle: 1 }))).thrown.code).toBe('ERR_STREAM_STALLED');
    while (!opened[0]?.closed) await sleep();
  });
  expect(uncaught).toEqual([]);
});

test.for([
  ['a file', (input) => input],
  ['a readline over a file', (input) => createInterface({ input })],
])('%s that is missing fails the reader', async ([, wrap]) => {
  const stream = wholeStream((signal) => wrap(createReadStream(`${longFile}.missing`, { signal })));
  expect((await readAll(stream)).thrown.code).toBe('ENOENT');
});

test('a readline over an upload that has data waiting gives every line, if read from a callback', async () => {
  const url = await serve((request, response) => {
    async function echo() {
      const { values } = await readAll(
        wholeStream(() => createInterface({ input: request }), { idle: 2000 }),
      );
      response.end(values.join());
    }
    request.once('readable', () => setTimeout(echo, 20));
  });
  expect(await (await fetch(url, { method: 'POST', body: 'a\nb\nc\n' })).text()).toBe('a,b,c');
});

test('streams arrive whole, though the process was blocked for longer than `idle`', async () => {
  // The server has a thread of its own, and ends its answers while this one is blocked.
  const server = new Worker(
    `const { parentPort } = require('node:worker_threads');
    const server = require('node:http').createServer((request, response) => {
      response.write('first');
      parentPort.once('message', () => response.end('last'));
    });
    server.listen(0, '127.0.0.1', () => parentPort.postMessage(server.address().port));`,
    { eval: true },
  );
  onTestFinished(() => server.terminate());
  const [port] = await once(server, 'message');
  const open = async (signal) => (await fetch(`http://127.0.0.1:${port}`, { signal })).body;
  const streams = [1, 2, 3].map(() => wholeStream(open, { idle: 2000 }));
  await Promise.all(streams.map((stream) => stream.next()));

  const readings = streams.map(readAll);
  await new Promise(setImmediate);
  server.postMessage('go on');
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2200);
  for (const { values, thrown } of await Promise.all(readings)) {
    expect([Buffer.concat(values).toString(), thrown]).toEqual(['last', undefined]);
  }
});

test("the abort of a child process that has our signal is left to that process's own listener", async () => {
  const heard = [];
  async function uncaughtWith(prepare) {
    const stream = wholeStream((signal) => {
      const child = spawn(process.execPath, ['-e', 'console.log(1); setTimeout(() => {}, 5000)'], {
        signal,
      });
      return prepare(child).stdout;
    });
    await stream.next();
    return (await uncaughtErrors(() => stream.return())).map(({ name }) => name);
  }
  expect(await uncaughtWith((child) => child)).toEqual(['AbortError']);
  expect(await uncaughtWith((child) => child.on('error', ({ name }) => heard.push(name)))).toEqual(
    [],
  );
  expect(heard).toEqual(['AbortError']);
});

test("breaks leave no listener on a readline's input that lives on, so its later errors are heard", async () => {
  const input = new PassThrough();
  const ours = () => input.listeners('error').filter(({ name }) => name !== 'onerror');
  for (let count = 0; count < 20; count++) {
    const lines = createInterface({ input });
    const stream = wholeStream(() => lines);
    const reading = stream.next();
    input.write('line\n');
    await reading;
    await stream.return();
    lines.close();
    expect(ours().length).toBeLessThanOrEqual(1);
  }
  await sleep(5);
  expect(await uncaughtErrors(() => input.destroy(reason))).toEqual([reason]);
});

test.for([
  ['`.pipe()`', (source, next) => source.pipe(next), ['AbortError']],
  ['`pipeline`', (source, next) => pipeline(source, next, () => {}), []],
  ['`compose`', compose, []],
])(
  'what our abort leaves uncaught in a source that is built with %s',
  async ([, join, expected]) => {
    const stream = wholeStream(async (signal) =>
      join(await stallingBody(signal), new PassThrough()),
    );
    await stream.next();
    const uncaught = await uncaughtErrors(() => stream.return());
    expect(uncaught.map(({ name }) => name)).toEqual(expected);
  },
);
