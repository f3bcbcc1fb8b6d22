// Servers on loopback that fail in each way that a request can.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import http from 'node:http';
import { constants, createSecureServer } from 'node:http2';
import https from 'node:https';
import net from 'node:net';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { closedPort, serve } from '../../node/loopback.js';
import { run } from '../../package/commands.js';
import { output } from '../setup.js';

/** Sends a part of a body, and then does this to the socket. */
const cut = (headers, end) => (response) =>
  response
    .writeHead(200, { 'content-type': 'application/json', ...headers })
    .write('{"id":', () => setTimeout(end, 100, response.socket));

/** An API's own answer, in the form that the SDK expects. */
const refusal = (status, headers) => (response) => {
  const [type, body] = response.req.headers['amz-sdk-request']
    ? ['application/xml', '<Error><Code>Refused</Code><Message>refused</Message></Error>']
    : ['application/json', JSON.stringify({ error: { type: 'api_error', message: 'refused' } })];
  response.writeHead(status, { 'content-type': type, ...headers }).end(body);
};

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
  404: refusal(404),
  429: refusal(429, { 'retry-after': '2' }),
  503: refusal(503, { 'retry-after': '1.5' }),
  529: refusal(529),
  gateway: (response) =>
    response.writeHead(522, { 'content-type': 'text/html' }).end('<html>Timed out<br></html>'),
};

/** Sends a part of a body over HTTP/2, and then does this to the stream. */
const cutStream = (end) => (stream) => {
  stream.respond({ ':status': 200, 'content-length': 100 });
  stream.write('part', () => setTimeout(end, 100, stream));
};

const answersInHttp2 = {
  'stream-refused': (stream) => stream.close(constants.NGHTTP2_REFUSED_STREAM),
  'stream-broken': (stream) => stream.close(constants.NGHTTP2_INTERNAL_ERROR),
  'stream-cut': cutStream((stream) => stream.destroy(new Error('broken'))),
  'stream-invalid': (stream) => stream.close(constants.NGHTTP2_PROTOCOL_ERROR),
  'session-broken': ({ session }) => session.destroy(new Error('broken')),
  'session-closed': ({ session }) => session.destroy(),
  'session-cut': cutStream(({ session }) => session.destroy(new Error('broken'))),
};

/** A proxy that opens no tunnel. It answers as the request's `x-answer` says. */
function answerAsProxy(request, socket) {
  const answer = request.headers['x-answer'];
  if (answer === 'reset') socket.resetAndDestroy();
  else socket.end(answer === 'closed' ? '' : `HTTP/1.1 ${answer} No\r\ncontent-length: 0\r\n\r\n`);
}

function selfSigned() {
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) =>
    join(output, `${randomUUID()}-${name}`),
  );
  const request = ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-subj', '/CN=localhost'];
  const names = ['-addext', 'subjectAltName=IP:127.0.0.1'];
  run(output, 'openssl', ...request, ...names, '-keyout', key, '-out', cert);
  return { key: readFileSync(key, 'utf8'), cert: readFileSync(cert, 'utf8') };
}

async function urlOf(scheme, server) {
  const sockets = [];
  server.on('connection', (socket) => sockets.push(socket.on('error', () => {})));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return `${scheme}://127.0.0.1:${server.address().port}`;
}

/** Starts the servers for one test, and gives the addresses that the grids need. */
export async function failingServers() {
  const origin = await serve((request, response) => {
    response.setHeader('access-control-allow-origin', '*');
    response.setHeader('access-control-expose-headers', '*');
    // A browser's cache would make two requests for one URL wait for each other.
    response.setHeader('cache-control', 'no-store');
    // An SDK adds its own parts to the path. To close a socket with unread input would reset it.
    const name = request.url.split(/[/?]/).find((part) => Object.hasOwn(answers, part));
    request.resume().on('end', () => answers[name](response));
  });
  const keys = selfSigned();
  const http2 = createSecureServer(keys).on('stream', (stream, headers) => {
    stream.on('error', () => {});
    answersInHttp2[headers[':path'].slice(1)](stream);
  });
  const inHandshake = (end) => net.createServer((socket) => socket.once('data', () => end(socket)));
  return {
    origin,
    untrusted: await urlOf('https', https.createServer(keys)),
    hangingUp: await urlOf(
      'https',
      inHandshake((socket) => socket.end()),
    ),
    resetting: await urlOf(
      'https',
      inHandshake((socket) => socket.resetAndDestroy()),
    ),
    http2: await urlOf('https', http2),
    certificate: keys.cert,
    proxy: await urlOf('http', http.createServer().on('connect', answerAsProxy)),
    closed: await closedPort(),
  };
}
