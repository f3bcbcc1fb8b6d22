// Which arguments end the retries, with the libraries that users get them from.
import { Readable, Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { PutObjectCommand, S3Client } from '@aws-sdk/client-s3';
import multipart from '@fastify/multipart';
import { bodyParser } from '@koa/bodyparser';
import axios from 'axios';
import express from 'express';
import Fastify from 'fastify';
import NodeFormData from 'form-data';
import Koa from 'koa';
import nodeFetch from 'node-fetch';
import { guard, Retry } from 'rescata';
import { transient } from 'rescata/http';
import { expect, onTestFinished, test } from 'vitest';
import winston from 'winston';
import { endsOf, fail } from '../behaviour/probes.js';
import { serve } from '../node/loopback.js';
import { awsAt } from './clients/aws.js';
import { answering, json } from './http/scripted-server.js';

/** How retrying ends for a method that does this with its argument, and then fails. */
async function endAfter(use, argument) {
  const run = guard(
    async (given) => {
      await use(given);
      fail();
    },
    Retry({ delay: 1 }),
  );
  return (await endsOf(() => run(argument))).join();
}

const hold = () => {};

async function fastifyWith(handler) {
  const application = Fastify().register(multipart).post('/', handler);
  onTestFinished(() => application.close());
  return application.listen({ port: 0, host: '127.0.0.1' });
}

test('a PutObjectCommand is sent once with a stream, and again with a Buffer', async () => {
  async function requestsWith(Body) {
    const { url, requests } = await answering((response) => response.writeHead(503).end());
    const client = new S3Client({ ...awsAt(url), forcePathStyle: true, maxAttempts: 1 });
    onTestFinished(() => client.destroy());
    const put = guard(async (command) => client.send(command), Retry({ in: transient }));
    const command = new PutObjectCommand({ Bucket: 'b', Key: 'k', Body, ContentLength: 6 });
    await expect(put(command)).rejects.toMatchObject({ $metadata: { httpStatusCode: 503 } });
    return requests.length;
  }
  expect(await requestsWith(Readable.from([Buffer.from('report')]))).toBe(1);
  expect(await requestsWith(Buffer.from('report'))).toBe(3);
});

test('a `form-data` that axios has sent ends the retries, and one that it has not does not', async () => {
  const { url } = await answering(json(200, {}));
  const form = new NodeFormData();
  form.append('name', 'report');
  expect(await endAfter(hold, form)).toBe('attempts');
  expect(await endAfter((body) => axios.post(url, body, { timeout: 1000 }), form)).toBe('spent');
});

test("node-fetch's response ends the retries once its body has been read as a stream", async () => {
  const { url } = await answering(json(200, {}));
  const response = await nodeFetch(url);
  expect(await endAfter(hold, response)).toBe('attempts');
  expect(await endAfter(({ body }) => text(body), response)).toBe('spent');
});

test('a Fastify multipart file that was read ends the retries', async () => {
  const url = await fastifyWith(async (request) =>
    endAfter((part) => text(part.file), await request.file()),
  );
  const body = new FormData();
  body.set('file', new Blob(['report']));
  expect(await (await fetch(url, { method: 'POST', body })).text()).toBe('spent');
});

test.for([
  [
    'Express',
    () =>
      serve(
        express()
          .use(express.json())
          .use(async (request, response) =>
            response.end(await endAfter(hold, { request, response })),
          ),
      ),
  ],
  [
    'Koa',
    () =>
      serve(
        new Koa()
          .use(bodyParser())
          .use(async (context) => (context.body = await endAfter(hold, context)))
          .callback(),
      ),
  ],
  ['Fastify', () => fastifyWith((request, reply) => endAfter(hold, { request, reply }))],
])('a request that %s has parsed is no obstacle', async ([, start]) => {
  const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{"a":1}' };
  expect(await (await fetch(await start(), init)).text()).toBe('attempts');
});

test('a winston logger is no obstacle, also when it has paused under load', async () => {
  const stream = new Writable({ write: (_chunk, _encoding, done) => void setTimeout(done, 5) });
  const transport = new winston.Transport({ log: (_entry, done) => stream.write('entry', done) });
  const logger = winston.createLogger({ transports: [transport] });
  const flood = (given) => Array.from({ length: 40 }, () => given.info('working'));
  expect(await endAfter(flood, logger)).toBe('attempts');
  expect(logger.readableFlowing).toBe(false);
  expect(await endAfter((context) => flood(context.logger), { logger })).toBe('attempts');
});
