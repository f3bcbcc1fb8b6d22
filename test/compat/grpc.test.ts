import { promisify } from 'node:util';
import { Client, credentials, Server, ServerCredentials, status } from '@grpc/grpc-js';
import { matches } from 'rescata';
import { transient } from 'rescata/http';
import { expect, onTestFinished, test } from 'vitest';
import { rejectionOf } from '../behaviour/probes.js';
import { closedPort } from '../node/loopback.js';

const PATH = '/Rates/Load';
const same = (bytes) => bytes;

async function serverWith(handler) {
  const server = new Server();
  onTestFinished(() => server.forceShutdown());
  server.register(PATH, handler, same, same, 'unary');
  return promisify(server.bindAsync).call(
    server,
    '127.0.0.1:0',
    ServerCredentials.createInsecure(),
  );
}

function errorFrom(port, options = {}) {
  const client = new Client(`127.0.0.1:${port}`, credentials.createInsecure());
  onTestFinished(() => client.close());
  return rejectionOf(
    promisify(client.makeUnaryRequest).call(client, PATH, same, same, Buffer.alloc(0), options),
  );
}

test("of gRPC's statuses, only UNAVAILABLE and DEADLINE_EXCEEDED match", async () => {
  const matched = [];
  for (let code = 1; code <= 16; code++) {
    const port = await serverWith((_call, answer) => answer({ code, details: 'refused' }));
    if (matches(await errorFrom(port), transient)) matched.push(status[code]);
  }
  expect(matched).toEqual(['DEADLINE_EXCEEDED', 'UNAVAILABLE']);
});

test("a refused connection and a deadline match, and another library's code 14 does not", async () => {
  const refused = await errorFrom(new URL(await closedPort()).port);
  const late = await errorFrom(await serverWith(() => {}), { deadline: Date.now() + 200 });
  const other = Object.assign(new Error('unable to open the database'), {
    code: 14,
    details: '',
    metadata: {},
  });
  expect([refused, late, other].map((error) => matches(error, transient))).toEqual([
    true,
    true,
    false,
  ]);
});
