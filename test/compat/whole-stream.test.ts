// `wholeStream`, and generators' fallbacks and arguments, with real SDKs on their default transports.
import { once } from 'node:events';
import express from 'express';
import got from 'got';
import { guard, matches, Rescue, Retry } from 'rescata';
import { networkError, transient, wholeStream } from 'rescata/http';
import { describe, expect, test } from 'vitest';
import { readAll } from '../behaviour/iterating.js';
import { fail } from '../behaviour/probes.js';
import { serve } from '../node/loopback.js';
import { uncaughtErrors, unhandledRejections } from '../node/rejections.js';
import { bedrock, converse, serveHttp2 } from './clients/bedrock.js';
import {
  anthropic,
  askingForRefund,
  google,
  openai,
  openai7At,
  stallAfter,
  streaming,
} from './clients/model-streams.js';
import { answering } from './http/scripted-server.js';
import { keepOnLoopback } from './http/sdk-grid.js';

keepOnLoopback();

const params = { model: 'dummy', max_tokens: 1, messages: [], stream: true };

const overOpenai = (at) => ({
  ...openai,
  outage: 'server_error',
  listen: serve,
  open: (url, signal) => at(url).chat.completions.create(params, { signal }),
  isFinal: (chunk) => chunk.choices[0]?.finish_reason,
});

describe.for(
  Object.entries({
    OpenAI: overOpenai(openai.at),
    'OpenAI 7': overOpenai(openai7At),
    Anthropic: {
      ...anthropic,
      outage: 'overloaded_error',
      listen: serve,
      open: (url, signal) => anthropic.at(url).messages.create(params, { signal }),
      isFinal: (event) => event.type === 'message_stop',
    },
    Bedrock: {
      ...bedrock,
      outage: 'serviceUnavailableException',
      listen: serveHttp2,
      open: converse,
      isFinal: (event) => event.messageStop,
    },
  }),
)('%s', ([, { opening, text, error, closing, outage, listen, open, isFinal }]) => {
  /** Reads a stream whose server sends these events, and then ends it or leaves it open. */
  async function read(events, { ends, options, reader = readAll }) {
    const closings = [];
    const url = await listen((request, response) => {
      closings.push(once(response, 'close'));
      request.resume();
      if (events.length > 0) response.writeHead(200, { 'content-type': 'text/event-stream' });
      for (const event of events) response.write(event);
      if (ends) response.end();
    });
    let outcome;
    const rejections = await unhandledRejections(async () => {
      outcome = await reader(wholeStream((signal) => open(url, signal), { isFinal, ...options }));
      // This never ends if the request is left open.
      await Promise.all(closings);
    });
    expect([rejections, closings.length]).toEqual([[], 1]);
    return outcome;
  }

  const half = [opening, text('half')];

  test('a whole answer passes, and the same items pass before an early end', async () => {
    const whole = await read([...half, closing], { ends: true });
    const early = await read(half, { ends: true });
    expect([whole.thrown, early.thrown.code]).toEqual([undefined, 'ERR_STREAM_ENDED_EARLY']);
    expect(JSON.stringify(early.values.at(-1))).toMatch('half');
    expect(whole.values.slice(0, early.values.length)).toEqual(early.values);
  });

  test.for([
    ['before the headers', []],
    ['in the answer', half],
  ])('a stall %s is a network error, and closes the request', async ([, events]) => {
    const { thrown } = await read(events, { options: { idle: 1500 } });
    expect([thrown.code, matches(thrown, networkError)]).toEqual(['ERR_STREAM_STALLED', true]);
  });

  test('an abort in the answer throws its reason, and closes the request', async () => {
    const controller = new AbortController();
    async function reader(stream) {
      await stream.next();
      setTimeout(() => controller.abort(), 50);
      return readAll(stream);
    }
    const { thrown } = await read(half, { options: { signal: controller.signal }, reader });
    expect([thrown === controller.signal.reason, matches(thrown, transient)]).toEqual([
      true,
      false,
    ]);
  });

  test('a break closes the request', async () => {
    const reader = (stream) => stream.next().then(() => stream.return());
    expect(await read(half, { reader })).toEqual({ done: true });
  });

  test("the SDK's own error goes on", async () => {
    const { thrown } = await read([...half, error(outage)], { ends: true });
    expect([matches(thrown, transient), matches(thrown, networkError)]).toEqual([true, false]);
    expect(thrown.message).toMatch('failed');
  });
});

test("got's stream, opened with our signal after the wait has ended, does not end the process", async () => {
  const { url } = await answering(streaming('text'));
  async function open(signal) {
    await once(signal, 'abort');
    return got.stream(url, { signal });
  }
  const reading = async () =>
    expect((await readAll(wholeStream(open, { idle: 1 }))).thrown.code).toBe('ERR_STREAM_STALLED');
  expect(await uncaughtErrors(reading)).toEqual([]);
});

const failing = async function* () {
  yield fail();
};

test("the compiled generator of Google's SDK is followed as a fallback", async () => {
  const { url } = await answering(streaming(google.text('from '), google.text('Google')));
  const backup = () => google.open(url);
  const { values } = await readAll(guard(failing, Rescue(backup))());
  expect(values.map(({ text }) => text)).toEqual(['from ', 'Google']);
});

test("Express's request, which has a `next`, does not rule out a generator's retry", async () => {
  const attempts = guard(
    failing,
    Retry(),
    Rescue((_error, call) => call.attempts),
  );
  const application = express().get('/', async (request, response) => {
    response.json([typeof request.next, (await readAll(attempts(request))).returned]);
  });
  expect(await (await fetch(await serve(application))).json()).toEqual(['function', 3]);
});

test("a second round of OpenAI's `runTools` that stalls is an error, though the first had a final item", async () => {
  const { url } = await answering(
    askingForRefund,
    stallAfter(openai.opening, openai.text('Your refund was')),
  );
  const tools = [
    { type: 'function', function: { name: 'refund', parameters: {}, function: () => 'paid' } },
  ];
  const { values, thrown } = await readAll(
    wholeStream(
      (signal) => openai.at(url).chat.completions.runTools({ ...params, tools }, { signal }),
      {
        idle: 1500,
        isFinal: ({ choices }) => choices[0]?.finish_reason,
      },
    ),
  );
  expect([values.at(-1).choices[0].delta.content, thrown?.code]).toEqual([
    'Your refund was',
    'ERR_STREAM_STALLED',
  ]);
});
