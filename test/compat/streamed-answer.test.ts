// The manual's recipe for a streamed answer, with OpenAI's and Anthropic's SDKs.
import { once } from 'node:events';
import { Readable } from 'node:stream';
import { limitRetries, subscribe } from 'rescata';
import { afterEach, beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { readAll } from '../behaviour/iterating.js';
import { consoleErrors, endsOf, rejectionOf } from '../behaviour/probes.js';
import { serve } from '../node/loopback.js';
import { anthropic, cutAfter, openai, stallAfter, streaming } from './clients/model-streams.js';
import { answering, json } from './http/scripted-server.js';
import { keepOnLoopback } from './http/sdk-grid.js';
import { loadExample } from './load-example.js';

keepOnLoopback();

let restoreWaits;
beforeEach(() => void (restoreWaits = limitRetries({ delay: 0 })));
afterEach(() => restoreWaits());

const recipeWith = async (change) => (await loadExample('docs/streams.md', 'chat', change)).Chat;

const Chat = await recipeWith();

const refusing = (status, members) => json(status, { error: { ...members, message: 'refused' } });

const whole = ({ opening, text, closing }, name) =>
  streaming(opening, text(''), text('from '), text(name), closing);

const [fromOpenai, fromAnthropic] = [whole(openai, 'OpenAI'), whole(anthropic, 'Anthropic')];

/** A chat whose providers give these answers, and a function that counts the requests of each. */
async function chatWith(ofOpenai, ofAnthropic = [fromAnthropic], Recipe = Chat) {
  const servers = [await answering(...ofOpenai), await answering(...ofAnthropic)];
  const chat = new Recipe(
    openai.at(servers[0].url),
    anthropic.at(servers[1].url),
    'model-0',
    'model-1',
  );
  function countRequests() {
    return servers.map(({ requests }, index) => {
      for (const { body } of requests) {
        expect(JSON.parse(body)).toMatchObject({
          model: `model-${index}`,
          messages: [{ content: 'Hello' }],
        });
      }
      return requests.length;
    });
  }
  return { answer: (signal) => chat.answer('Hello', signal), countRequests };
}

/** What the caller gets when the two providers give these answers, and the requests that each had. */
async function ask(...setUp) {
  const { answer, countRequests } = await chatWith(...setUp);
  const { values, thrown } = await readAll(answer(new AbortController().signal));
  return { values, thrown, requests: countRequests() };
}

const failuresBeforeText = ({ opening, error }, outage) => [
  ['a 503', refusing(503)],
  ['a stream cut before its first text', cutAfter(opening)],
  ['an outage inside the stream', streaming(opening, error(outage))],
];

test('an answer that does not fail takes one request, and has no empty text', async () => {
  expect(await ask([fromOpenai])).toEqual({ values: ['from ', 'OpenAI'], requests: [1, 0] });
});

test.for(failuresBeforeText(openai, 'server_error'))(
  'from OpenAI, %s is retried, and at last answered by Anthropic',
  async ([, failure]) => {
    expect(await ask([failure, fromOpenai])).toEqual({
      values: ['from ', 'OpenAI'],
      requests: [2, 0],
    });
    expect(await ask([failure])).toEqual({ values: ['from ', 'Anthropic'], requests: [3, 1] });
  },
);

test.for(failuresBeforeText(anthropic, 'overloaded_error'))(
  'from Anthropic, %s is retried, and at last reaches the caller',
  async ([, failure]) => {
    expect(await ask([refusing(503)], [failure, fromAnthropic])).toEqual({
      values: ['from ', 'Anthropic'],
      requests: [3, 2],
    });
    expect(await ask([refusing(503)], [failure])).toEqual({
      values: [],
      thrown: expect.any(Error),
      requests: [3, 3],
    });
  },
);

test('a stream that is cut after its first text fails, with no retry and no fallback', async () => {
  const half = ({ opening, text }) => cutAfter(opening, text('half'));
  const failed = { values: ['half'], thrown: expect.any(Error) };
  expect(await ask([half(openai)])).toEqual({ ...failed, requests: [1, 0] });
  expect(await ask([refusing(503)], [half(anthropic)])).toEqual({ ...failed, requests: [3, 1] });
});

test('a 401 reaches the caller at once', async () => {
  const failed = { values: [], thrown: expect.objectContaining({ status: 401 }) };
  expect(await ask([refusing(401)])).toEqual({ ...failed, requests: [1, 0] });
  expect(await ask([refusing(503)], [refusing(401)])).toEqual({ ...failed, requests: [3, 1] });
});

test('a spent quota is not retried, whatever its code, and a rate limit is', async () => {
  for (const code of ['insufficient_quota', 'credit_balance_exhausted']) {
    expect((await ask([refusing(429, { type: 'insufficient_quota', code })])).requests).toEqual([
      1, 1,
    ]);
  }
  const limited = refusing(429, { type: 'tokens', code: 'rate_limit_exceeded' });
  expect((await ask([limited])).requests).toEqual([3, 1]);
});

test('chunks with no delta or no choice are passed over', async () => {
  const bare = ['{"choices":[{"index":0}]}', '{"choices":[]}'].map((data) => `data: ${data}\n\n`);
  const answer = streaming(
    ...bare,
    openai.text('text'),
    openai.closing.replace('data: [DONE]', `${bare[1]}$&`),
  );
  expect(await ask([answer])).toEqual({ values: ['text'], requests: [1, 0] });
});

test('an answer that a token limit has cut counts as whole', async () => {
  const cut = streaming(openai.text('half'), openai.closing.replace('stop', 'length'));
  expect(await ask([cut])).toEqual({ values: ['half'], requests: [1, 0] });
});

describe.for([
  ['ends with no final item', streaming, (code) => code, { code: 'ERR_STREAM_ENDED_EARLY' }],
  [
    'stalls',
    stallAfter,
    (code) => code.replaceAll('idle: 30_000', 'idle: 1000'),
    { code: 'ERR_STREAM_STALLED' },
  ],
  [
    'runs into a time limit that the method sets',
    stallAfter,
    (code) => code.replaceAll('{ signal, idle', '{ signal: AbortSignal.timeout(1000), idle'),
    { name: 'TimeoutError' },
  ],
])('a stream that %s', ([, failingAfter, change, error]) => {
  test('is retried before any text, by both providers', async () => {
    const [first, second] = [openai, anthropic].map(({ opening }) => failingAfter(opening));
    expect(await ask([first], [second, fromAnthropic], await recipeWith(change))).toEqual({
      values: ['from ', 'Anthropic'],
      requests: [3, 2],
    });
  });

  test('is an error after some text, and no recovery', async () => {
    const [first, second] = [openai, anthropic].map(({ opening, text }) =>
      failingAfter(opening, text('half')),
    );
    const failed = { values: ['half'], thrown: expect.objectContaining(error) };
    const Recipe = await recipeWith(change);
    let outcome;
    const ends = await endsOf(
      async () => (outcome = await ask([refusing(503), first], [], Recipe)),
    );
    expect([outcome, ends]).toEqual([{ ...failed, requests: [2, 0] }, ['stopped']]);
    expect(await ask([refusing(503)], [second], Recipe)).toEqual({ ...failed, requests: [3, 1] });
  });
});

test("a time limit on the caller's signal is an error, with no further request", async () => {
  for (const texts of [[], ['half']]) {
    const { answer, countRequests } = await chatWith([
      stallAfter(openai.opening, ...texts.map(openai.text)),
    ]);
    const signal = AbortSignal.timeout(1000);
    const { values, thrown } = await readAll(answer(signal));
    expect([values, thrown.name, countRequests()]).toEqual([texts, 'TimeoutError', [1, 0]]);
  }
});

test('the backup answers at once if OpenAI asks for a wait of a minute', async () => {
  restoreWaits();
  let outcome;
  const ends = await endsOf(
    async () => (outcome = await ask([json(429, {}, { 'retry-after': '60' })])),
  );
  expect([outcome, ends]).toEqual([
    { values: ['from ', 'Anthropic'], requests: [1, 1] },
    ['within'],
  ]);
});

test('a client that leaves a `Readable.from` during a wait causes no further request', async () => {
  restoreWaits();
  const busy = json(503, {}, { 'retry-after': '2' });
  const { answer, countRequests } = await chatWith([busy], [busy]);
  const left = new AbortController();
  const stream = Readable.from(answer(left.signal)).on('error', () => {});
  const ends = await endsOf(async () => {
    stream.resume();
    await new Promise((resolve) => onTestFinished(subscribe('retryScheduled', resolve)));
    stream.destroy(new Error('the client has left'));
    left.abort();
    await new Promise((resolve) => stream.on('close', resolve));
  });
  expect([countRequests(), ends]).toEqual([[1, 0], ['aborted']]);
});

test("a `@Report` on `answer` does not hear of the backup's failure", async () => {
  const report = '@Report((error) => console.error(error.status))';
  const reportingOn = async (...methods) => {
    const Recipe = await recipeWith((code) =>
      code
        .replace('{ backoff,', '{ backoff, Report,')
        .replace(new RegExp(`async \\*(${methods.join('|')})`, 'g'), `${report} $&`),
    );
    return consoleErrors(() => ask([refusing(503)], [refusing(401)], Recipe));
  };
  expect([await reportingOn('answer'), await reportingOn('answer', 'backup')]).toEqual([
    [503],
    [503, 401],
  ]);
});

describe("the guide's `send`", () => {
  async function serviceWith(...setUp) {
    const { send } = await loadExample('docs/streams.md', 'send');
    const { answer, countRequests } = await chatWith(...setUp);
    const sendings = [];
    const url = await serve((_request, response) => sendings.push(send(response, answer)));
    return { url, countRequests, sendings, sendOn: (response) => send(response, answer) };
  }

  test('gives a whole answer, a 502 if there is none, and a broken body for half of one', async () => {
    const get = async (...setUp) => fetch((await serviceWith(...setUp)).url);
    const logged = await consoleErrors(async () => {
      expect(await (await get([refusing(503)])).text()).toBe('from Anthropic');
      expect((await get([refusing(503)], [refusing(503)])).status).toBe(502);
      const half = get([streaming(openai.opening, openai.text('half'))]);
      expect(await rejectionOf(half.then((response) => response.text()))).toBeInstanceOf(TypeError);
    });
    expect(logged).toHaveLength(2);
  });

  test("closes the provider's request when its client leaves, and logs nothing", async () => {
    let closed;
    const stalling = (response) => {
      closed = once(response, 'close');
      stallAfter(openai.text('half'))(response);
    };
    const { url, sendings, countRequests } = await serviceWith([stalling]);
    const logged = await consoleErrors(async () => {
      await (await fetch(url)).body.cancel();
      await Promise.all([closed, ...sendings]);
    });
    expect([logged, countRequests()]).toEqual([[], [1, 0]]);
  });

  test('sends no request for a client that has left already', async () => {
    const { sendOn, countRequests } = await serviceWith([fromOpenai]);
    const leaving = new AbortController();
    let sending;
    const url = await serve((_request, response) => {
      sending = once(response, 'close').then(() => sendOn(response));
      leaving.abort();
    });
    await rejectionOf(fetch(url, { signal: leaving.signal }));
    await sending;
    expect(countRequests()).toEqual([0, 0]);
  });
});

test("a caller who breaks closes the fallback's connection", async () => {
  let onClose;
  const closed = new Promise((resolve) => (onClose = resolve));
  const endless = (response) =>
    response.on('close', onClose).write(anthropic.opening + anthropic.text('first'));
  const { answer } = await chatWith([refusing(503)], [endless]);
  const texts = [];
  for await (const text of answer(new AbortController().signal)) {
    texts.push(text);
    break;
  }
  await closed;
  expect(texts).toEqual(['first']);
});
