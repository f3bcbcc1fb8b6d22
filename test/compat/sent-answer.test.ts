// The manual's `send`, between its recipe for a streamed answer and a client.
import { once } from 'node:events';
import { get } from 'node:http';
import { setTimeout } from 'node:timers/promises';
import { EventSourceParserStream } from 'eventsource-parser/stream';
import compression from 'compression';
import { EventSource as PackagedEventSource } from 'eventsource';
import express from 'express';
import { Hono } from 'hono';
import { streamSSE } from 'hono/streaming';
import { limitRetries } from 'rescata';
import { EventSource } from 'undici';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { consoleErrors, rejectionOf } from '../behaviour/probes.js';
import { serve } from '../node/loopback.js';
import { chatWith, fromOpenai, refusing } from './clients/chat.js';
import { openai, stallAfter, streaming } from './clients/model-streams.js';
import { behindNginx } from './clients/nginx.js';
import { collect } from './clients/uses.js';
import { keepOnLoopback } from './http/sdk-grid.js';
import { loadExample } from './load-example.js';

keepOnLoopback();
beforeAll(() => limitRetries({ delay: 0 }));

const { send } = await loadExample('docs/streams.md', 'send');

async function serviceOf(answer) {
  const [responses, sendings] = [[], []];
  const url = await serve((_request, response) => {
    responses.push(response);
    sendings.push(send(response, answer));
  });
  return { url, responses, sendings };
}

/** A text as it is, and a named event as its name in brackets. */
const eventsOf = ({ body }) =>
  body
    .pipeThrough(new TextDecoderStream())
    .pipeThrough(new EventSourceParserStream())
    .pipeThrough(
      new TransformStream({
        transform: ({ event = 'message', data }, out) =>
          out.enqueue(event === 'message' ? JSON.parse(data) : `[${event}]`),
      }),
    );

describe.for([
  ['directly', (url) => url, '1.1'],
  ['through nginx', behindNginx, '1.0'],
])('to a client that comes %s', ([, inFrontOf, httpVersion]) => {
  async function ask(...setUp) {
    const { answer, countRequests } = await chatWith(...setUp);
    const { url, responses, sendings } = await serviceOf(answer);
    const response = await fetch(await inFrontOf(url), { signal: AbortSignal.timeout(10_000) });
    expect(responses[0].req.httpVersion).toBe(httpVersion);
    return { response, sendings, countRequests };
  }

  test('a whole answer ends with `done`, whatever its text holds', async () => {
    const texts = ['two\n\nlines', 'event: done\r\n', 'é'];
    const { response } = await ask([streaming(...texts.map(openai.text), openai.closing)]);
    expect(await collect(eventsOf(response))).toEqual([...texts, '[done]']);
  });

  test('an answer with no text is just `done`', async () => {
    const { response } = await ask([streaming(openai.closing)]);
    expect([response.status, await collect(eventsOf(response))]).toEqual([200, ['[done]']]);
  });

  test('half an answer ends with `failed`, and none at all is a 502', async () => {
    const logged = await consoleErrors(async () => {
      const { response } = await ask([streaming(openai.opening, openai.text('half'))]);
      expect(await collect(eventsOf(response))).toEqual(['half', '[failed]']);
      expect((await ask([refusing(503)], [refusing(503)])).response.status).toBe(502);
    });
    expect(logged).toHaveLength(2);
  });

  test("a text arrives at once, and leaving closes the provider's request and logs nothing", async () => {
    let closed;
    const stalling = (response) => {
      closed = once(response, 'close');
      stallAfter(openai.text('half'))(response);
    };
    const logged = await consoleErrors(async () => {
      const { response, sendings, countRequests } = await ask([stalling]);
      const reader = eventsOf(response).getReader();
      expect((await reader.read()).value).toBe('half');
      await reader.cancel();
      await Promise.all([closed, ...sendings]);
      expect(countRequests()).toEqual([1, 0]);
    });
    expect(logged).toEqual([]);
  });
});

describe('for a client that does not read', () => {
  const [COUNT, TEXT] = [1000, 'x'.repeat(65_536)];

  /** Starts an answer of 64 MB, and lets it go as far as it will. */
  async function heldUp() {
    const progress = { sent: 0, isClosed: false };
    const { url, responses, sendings } = await serviceOf(async function* () {
      try {
        for (; progress.sent < COUNT; progress.sent++) yield TEXT;
      } finally {
        progress.isClosed = true;
      }
    });
    const [client] = await once(get(url), 'response');
    for (let seen; seen !== progress.sent; await setTimeout(200)) seen = progress.sent;
    expect(responses[0].writableLength).toBeLessThan(4 * TEXT.length);
    expect(progress.isClosed).toBe(false);
    return { client, progress, sendings };
  }

  test('it buffers little, and goes on when the client reads', async () => {
    const { client, progress } = await heldUp();
    expect(
      Buffer.concat(await collect(client))
        .subarray(-30)
        .toString(),
    ).toContain('event: done');
    expect(progress.sent).toBe(COUNT);
  });

  test('it stops waiting when the client leaves, and closes the answer', async () => {
    const { client, progress, sendings } = await heldUp();
    client.destroy();
    expect(await consoleErrors(() => Promise.all(sendings))).toEqual([]);
    expect([progress.isClosed, progress.sent < COUNT]).toEqual([true, true]);
  });
});

describe.for([
  ["undici's EventSource", EventSource],
  ['the package `eventsource`', PackagedEventSource],
])('%s', ([, Source]) => {
  /** All that it hears until it has closed itself, and how often the question was asked. */
  async function heardWith(interfere) {
    let questions = 0;
    const { url, responses } = await serviceOf(async function* () {
      questions++;
      yield 'Pay 100 ';
      await setTimeout(200);
      if (questions === 1) interfere(responses[0]);
      yield 'euros.';
    });
    const [source, heard] = [new Source(url), []];
    onTestFinished(() => source.close());
    source.addEventListener('message', ({ data }) => heard.push(JSON.parse(data)));
    source.addEventListener('done', () => heard.push('[done]'));
    await vi.waitFor(() => expect(responses.length).toBeGreaterThan(1), { timeout: 20_000 });
    await setTimeout(500);
    return [heard.join(''), questions, source.readyState];
  }

  test('gets a whole answer once, though it is not closed', async () => {
    expect(await heardWith(() => {})).toEqual(['Pay 100 euros.[done]', 1, Source.CLOSED]);
  });

  test('gets no second answer and no `done` after a lost connection', async () => {
    expect(await heardWith(({ socket }) => socket.end())).toEqual(['Pay 100 ', 1, Source.CLOSED]);
  });
});

test("a text arrives at once behind Express's `compression()`", async () => {
  async function* answer(signal) {
    yield 'half';
    await once(signal, 'abort');
  }
  const url = await serve(
    express()
      .use(compression())
      .use((_request, response) => send(response, answer)),
  );
  const reader = eventsOf(await fetch(url, { signal: AbortSignal.timeout(5000) })).getReader();
  expect((await reader.read()).value).toBe('half');
  await reader.cancel();
});

test('it sends no request for a client that has left already', async () => {
  const { answer, countRequests } = await chatWith([fromOpenai]);
  const leaving = new AbortController();
  let sending;
  const url = await serve((_request, response) => {
    sending = once(response, 'close').then(() => send(response, answer));
    leaving.abort();
  });
  await rejectionOf(fetch(url, { signal: leaving.signal }));
  await sending;
  expect(countRequests()).toEqual([0, 0]);
});

test("Hono's `streamSSE` ends cleanly after an error, so half an answer looks whole", async () => {
  const { answer } = await chatWith([streaming(openai.opening, openai.text('half'))]);
  const app = new Hono().get('/', (context) =>
    streamSSE(context, async (stream) => {
      for await (const text of answer(context.req.raw.signal)) {
        await stream.writeSSE({ data: JSON.stringify(text) });
      }
    }),
  );
  const logged = await consoleErrors(async () => {
    const response = await app.request('/');
    expect([response.status, await collect(eventsOf(response))]).toEqual([200, ['half']]);
  });
  expect(logged).toHaveLength(1);
});
