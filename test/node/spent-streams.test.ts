import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { PassThrough, Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { Ensure, guard, Retry } from 'rescata';
import { FollowObservables } from 'rescata/rxjs';
import { defer, firstValueFrom } from 'rxjs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { endsOf, fail, sleep } from '../behaviour/probes.js';
import { serve } from './loopback.js';

/** How retrying ends for a method that does this with its argument, and then fails. */
async function endAfter(use, argument, options) {
  const run = guard(
    async (given) => {
      await use(given);
      fail();
    },
    Retry({ delay: 5, ...options }),
  );
  return (await endsOf(() => run(argument))).join();
}

const hold = () => {};
const report = () => Readable.from(['one', 'two']);

async function readOnce(stream) {
  await once(stream, 'readable');
  stream.read(1);
}

test('an upload that meets a 503 fails with it, and no empty file is stored', async () => {
  const bodies = [];
  const url = await serve(async (request, response) => {
    response.writeHead(bodies.push(await text(request)) === 1 ? 503 : 201).end();
  });
  const put = guard(
    async (body) => {
      const { status } = await fetch(url, { method: 'PUT', body: await text(body) });
      if (status === 503) throw { status };
    },
    Retry({ in: { status: 503 } }),
  );
  await expect(put(report())).rejects.toEqual({ status: 503 });
  expect(bodies).toEqual(['onetwo']);
});

test.for([
  ['was read', report, text],
  ['was half read', report, readOnce],
  ['was destroyed', report, (stream) => stream.destroy()],
  [
    'is piped, but has had no data',
    () => new PassThrough(),
    (stream) => stream.pipe(new PassThrough()),
  ],
  ['has a waiting reader', () => new PassThrough().pause(), (stream) => void text(stream)],
  ['is read during the wait', report, (stream) => void sleep(1).then(() => stream.resume())],
])('a Node stream that %s ends the retries', async ([, make, use]) => {
  expect(await endAfter(use, make())).toBe('spent');
  expect(await endAfter(({ files }) => use(files[0].stream), { files: [{ stream: make() }] })).toBe(
    'spent',
  );
});

test("a stream with a `log` of the user's own is no logger, and one with a logger's members is", async () => {
  const withMembers = (members) => Object.assign(report(), members);
  expect(await endAfter(text, withMembers({ log() {} }))).toBe('spent');
  expect(await endAfter(text, withMembers({ log() {}, child() {} }))).toBe('attempts');
});

test("a body that is a Node stream, as node-fetch's is, ends the retries once it is read", async () => {
  const response = { bodyUsed: false, arrayBuffer() {}, body: report() };
  expect(await endAfter(hold, response)).toBe('attempts');
  expect(await endAfter(({ body }) => text(body), response)).toBe('spent');
});

test('a stream that `before` reads ends the retries', async () => {
  const before = (_error, { args }) => text(args[0]);
  expect(await endAfter(hold, report(), { before })).toBe('spent');
});

test('a stream that the call has not touched is whole for a later attempt', async () => {
  for (const stream of [report(), Readable.toWeb(report())]) {
    let attempts = 0;
    const put = guard(async (body) => (++attempts < 3 ? fail() : text(body)), Retry({ delay: 0 }));
    expect(await put(stream)).toBe('onetwo');
  }
});

test('a stream that was spent before the call is no obstacle, but one that was only begun is', async () => {
  const [node, web, locked, begun] = [
    report(),
    Readable.toWeb(report()),
    new ReadableStream(),
    report(),
  ];
  await Promise.all([text(node), text(web), locked.getReader(), readOnce(begun)]);
  for (const stream of [node, web, locked]) expect(await endAfter(hold, stream)).toBe('attempts');
  expect(await endAfter((stream) => stream.read(), begun)).toBe('spent');
});

test("a web stream without Node's marks is asked as the standard allows", async () => {
  const MARK = Symbol.for('nodejs.stream.disturbed');
  // Node's own `Response` goes by the mark too, so only the first look misses it.
  function unmarked() {
    const stream = new Blob(['report']).stream();
    const get = () => void delete stream[MARK];
    return Object.defineProperty(stream, MARK, { configurable: true, get });
  }
  expect(await endAfter(hold, unmarked())).toBe('attempts');
  expect(await endAfter((stream) => stream.cancel(), unmarked())).toBe('spent');

  vi.stubGlobal('Bun', {});
  onTestFinished(() => vi.unstubAllGlobals());
  expect(await endAfter(hold, unmarked())).toBe('spent');
});

test('a socket that others read, or that nobody does, is no obstacle unless the call reads it', async () => {
  const server = createServer((socket) => socket.on('error', hold).pipe(socket)).listen(
    0,
    '127.0.0.1',
  );
  await once(server, 'listening');
  const [shared, idle] = [1, 2].map(() => connect(server.address().port, '127.0.0.1'));
  onTestFinished(() => void [shared.destroy(), idle.destroy(), server.close()]);
  shared.resume();
  const ping = (socket) => once(socket.write('ping') && socket, 'data');
  expect(await endAfter(ping, shared)).toBe('attempts');
  expect(await endAfter(hold, idle)).toBe('attempts');
  expect(await endAfter(ping, idle)).toBe('spent');
});

test("a server's response, a Buffer and `stdin` are no obstacle", async () => {
  const url = await serve(async (_request, response) =>
    response.end(await endAfter(hold, response)),
  );
  expect(await (await fetch(url)).text()).toBe('attempts');
  expect(await endAfter(hold, Buffer.alloc(1e7))).toBe('attempts');
  expect(await endAfter(hold, process.stdin)).toBe('attempts');
});

test('an Observable that has read its argument is not retried', async () => {
  const read = (stream) => defer(() => text(stream).then(fail));
  const put = guard(read, FollowObservables(), Retry({ delay: 0 }));
  expect(await endsOf(() => firstValueFrom(put(report())))).toEqual(['spent']);
});

test('a stream that cannot be asked counts as spent', async () => {
  const damage = (stream) => Object.defineProperty(stream, 'readable', { get: fail });
  expect(await endAfter(damage, report())).toBe('spent');
});

test("the search runs no proxy's trap", () => {
  const traps = [];
  const proxy = new Proxy({}, new Proxy({}, { get: (_handler, trap) => void traps.push(trap) }));
  guard(hold, Retry(), Ensure(hold))(proxy, { proxy });
  expect(traps).toEqual([]);
});
