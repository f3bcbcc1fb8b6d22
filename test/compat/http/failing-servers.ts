// Servers on loopback that fail in each way that a request can.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { closedPort, serve } from '../../node/loopback.js';
import { run } from '../../package/commands.js';
import { output } from '../setup.js';

/** Sends a part of a body, and then does this to the socket. */
const cut = (headers, end) => (response) =>
  response.writeHead(200, headers).write('part', () => setTimeout(end, 100, response.socket));

const answers = {
  reset: ({ socket }) => socket.resetAndDestroy(),
  closed: ({ socket }) => socket.end(),
  cut: cut({ 'content-length': 100 }, (socket) => socket.end()),
  'cut-last': cut({ 'content-length': 100, connection: 'close' }, (socket) => socket.end()),
  'cut-chunks': cut({}, (socket) => socket.end()),
  'cut-reset': cut({}, (socket) => socket.resetAndDestroy()),
  silent() {},
  stalled: cut({}, () => {}),
  loop: (response) => response.writeHead(302, { location: '/loop' }).end(),
  'bad-gzip': (response) =>
    response.writeHead(200, { 'content-encoding': 'gzip' }).end('this is no gzip'),
  'no-cors': (response) => {
    response.removeHeader('access-control-allow-origin');
    response.end();
  },
  404: (response) => response.writeHead(404).end('missing'),
  503: (response) => response.writeHead(503, { 'retry-after': '1.5' }).end('busy'),
};

async function selfSigned() {
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => join(output, name));
  const request = ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-subj', '/CN=localhost'];
  run(output, 'openssl', ...request, '-keyout', key, '-out', cert);
  const server = createServer({ key: readFileSync(key), cert: readFileSync(cert) });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `https://127.0.0.1:${server.address().port}`;
}

/** Starts the servers for one test, and gives the addresses that `grid.js` needs. */
export async function failingServers() {
  const origin = await serve((request, response) => {
    response.setHeader('access-control-allow-origin', '*');
    response.setHeader('access-control-expose-headers', '*');
    // A browser's cache would make two requests for one URL wait for each other.
    response.setHeader('cache-control', 'no-store');
    answers[request.url.slice(1)](response);
  });
  return { origin, untrusted: await selfSigned(), closed: await closedPort() };
}
