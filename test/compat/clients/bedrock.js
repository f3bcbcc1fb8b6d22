// Bedrock's client with its default transport, which is HTTP/2, and the events of its streams.
import { once } from 'node:events';
import { createServer } from 'node:http2';
import { BedrockRuntimeClient, ConverseStreamCommand } from '@aws-sdk/client-bedrock-runtime';
import { EventStreamCodec } from '@smithy/core/event-streams';
import { onTestFinished } from 'vitest';
import { awsAt } from './aws.js';

const codec = new EventStreamCodec(
  (bytes) => Buffer.from(bytes).toString(),
  (text) => Buffer.from(text),
);

const message = (kind, type, body) =>
  codec.encode({
    headers: {
      ':message-type': { type: 'string', value: kind },
      [`:${kind}-type`]: { type: 'string', value: type },
      ':content-type': { type: 'string', value: 'application/json' },
    },
    body: Buffer.from(JSON.stringify(body)),
  });

export const bedrock = {
  at: (url) => new BedrockRuntimeClient(awsAt(url)),
  opening: message('event', 'messageStart', { role: 'assistant' }),
  text: (text) => message('event', 'contentBlockDelta', { contentBlockIndex: 0, delta: { text } }),
  error: (type) => message('exception', type, { message: 'failed' }),
  closing: message('event', 'messageStop', { stopReason: 'end_turn' }),
};

export async function converse(url, abortSignal) {
  const command = new ConverseStreamCommand({ modelId: 'dummy' });
  return (await bedrock.at(url).send(command, { abortSignal })).stream;
}

/** The URL of a server of HTTP/2 without TLS, which lives as long as the test. */
export async function serveHttp2(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  const sockets = [];
  server.on('connection', (socket) => sockets.push(socket));
  await once(server, 'listening');
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  return `http://127.0.0.1:${server.address().port}`;
}
