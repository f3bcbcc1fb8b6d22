// What the page on clients says of their streams.
import { createOpenAI } from '@ai-sdk/openai';
import { streamText } from 'ai';
import nodeFetch from 'node-fetch';
import OpenAI from 'openai';
import OpenAI7 from 'openai-7';
import { matches } from 'rescata';
import { transient, wholeStream } from 'rescata/http';
import { describe, expect, test } from 'vitest';
import { readAll } from '../behaviour/iterating.js';
import { bedrock, converse, serveHttp2 } from './clients/bedrock.js';
import { ask } from './clients/chat.js';
import { cutAfter, openai, openai7At, responsesEvent, streaming } from './clients/model-streams.js';
import { answering } from './http/scripted-server.js';
import { keepOnLoopback } from './http/sdk-grid.js';

keepOnLoopback();

const read = (stream) => readAll(stream[Symbol.asyncIterator]());

test("a gateway that sends no `finish_reason` fails the guide's `isFinal`", async () => {
  const { values, thrown } = await ask([streaming(openai.text('whole'), 'data: [DONE]\n\n')]);
  expect([values, thrown.code]).toEqual([['whole'], 'ERR_STREAM_ENDED_EARLY']);
});

describe.for([
  [6, openai.at, OpenAI],
  [7, openai7At, OpenAI7],
])('the Responses API in openai %i', ([version, at, { APIError }]) => {
  const details = { code: 'server_error', message: 'failed' };
  const errorOf = (given) => new APIError(undefined, given, undefined, undefined);
  async function readEvent(type, members) {
    const { url } = await answering(streaming(responsesEvent(type, members)));
    return read(await at(url).responses.create({ model: 'dummy', stream: true }));
  }

  test.for(['response.failed', 'response.incomplete'])('%s throws nothing', async (type) => {
    expect(await readEvent(type, { response: {} })).toEqual({ values: [{ type, response: {} }] });
  });

  test('an APIError for `response.failed` matches by its code, and a plain Error does not', async () => {
    const { error } = (await readEvent('response.failed', { response: { error: details } }))
      .values[0].response;
    const errors = [
      errorOf(error),
      errorOf({ ...error, code: 'invalid_prompt' }),
      new Error(error.message),
    ];
    expect(errors.map((each) => matches(each, transient))).toEqual([true, false, false]);
  });

  test('the event `error` throws only in openai 7, and matches as an APIError', async () => {
    const { values, thrown } = await readEvent('error', details);
    expect(thrown !== undefined).toBe(version === 7);
    expect(matches(thrown ?? errorOf(values[0]), transient)).toBe(true);
  });
});

describe("Vercel's `streamText`", () => {
  const half = [openai.opening, openai.text('half')];
  async function resultOf(answer) {
    const model = createOpenAI({ baseURL: (await answering(answer)).url, apiKey: 'dummy' }).chat(
      'dummy',
    );
    return streamText({ model, prompt: 'Hello', onError() {} });
  }

  test('`textStream` throws at a reset, and not at an error inside the stream', async () => {
    const reset = await read((await resultOf(cutAfter(...half))).textStream);
    expect([reset.values, matches(reset.thrown, transient)]).toEqual([['half'], true]);
    const failing = streaming(...half, openai.error('server_error'));
    expect(await read((await resultOf(failing)).textStream)).toEqual({ values: ['half'] });
  });

  test('`fullStream` sends `finish` after half an answer, with an `error` part only after an error', async () => {
    async function endingAfter(...events) {
      const { values } = await read((await resultOf(streaming(...half, ...events))).fullStream);
      return [
        values.some(({ type }) => type === 'error'),
        values.at(-1).type,
        values.at(-1).finishReason,
      ];
    }
    expect(await endingAfter(openai.error('server_error'))).toEqual([true, 'finish', 'error']);
    expect(await endingAfter()).toEqual([false, 'finish', 'other']);
    expect(await endingAfter(openai.closing)).toEqual([false, 'finish', 'stop']);
  });
});

test('Bedrock reports a cancellation inside an event as a cut, unless `wholeStream` has the signal', async () => {
  const url = await serveHttp2((_request, response) =>
    response.write(Buffer.concat([bedrock.opening, bedrock.closing.slice(0, 20)])),
  );
  async function matchesAfterAbort(open) {
    const controller = new AbortController();
    const events = (await open(controller.signal))[Symbol.asyncIterator]();
    await events.next();
    setTimeout(() => controller.abort(), 50);
    return matches((await readAll(events)).thrown, transient);
  }
  const open = (signal) => converse(url, signal);
  expect(await matchesAfterAbort(open)).toBe(true);
  expect(await matchesAfterAbort((signal) => wholeStream(open, { signal }))).toBe(false);
});

test("node-fetch's cut body matches if it is read whole, and not if it is iterated", async () => {
  const { url } = await answering(cutAfter('half'));
  const whole = await (await nodeFetch(url)).text().catch((error) => error);
  const { thrown } = await read((await nodeFetch(url)).body);
  expect([matches(whole, transient), thrown.code, matches(thrown, transient)]).toEqual([
    true,
    'ERR_STREAM_PREMATURE_CLOSE',
    false,
  ]);
});
