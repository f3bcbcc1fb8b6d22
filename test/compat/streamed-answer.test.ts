// The manual's recipe for a streamed answer, with OpenAI's and Anthropic's SDKs.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { json as bodyAsJson } from 'node:stream/consumers';
import { guard, limitRetries, Retry, subscribe } from 'rescata';
import { transient } from 'rescata/http';
import { afterEach, beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { readAll } from '../behaviour/iterating.js';
import { consoleErrors, endsOf } from '../behaviour/probes.js';
import { serve } from '../node/loopback.js';
import { ask, chatWith, fromAnthropic, fromOpenai, recipeWith, refusing } from './clients/chat.js';
import {
  anthropic,
  askingForRefund,
  cutAfter,
  openai,
  stallAfter,
  streaming,
} from './clients/model-streams.js';
import { json } from './http/scripted-server.js';
import { keepOnLoopback } from './http/sdk-grid.js';
import { modules } from './setup.js';

keepOnLoopback();

let restoreWaits;
beforeEach(() => void (restoreWaits = limitRetries({ delay: 0 })));
afterEach(() => restoreWaits());

const impatient = (code) => code.replaceAll('30_000', '1000');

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

test.for(['{"usage":{}}', '{"choices":null,"usage":{}}'])(
  'the usage chunk %s is passed over',
  async (data) => {
    const usage = `data: ${data}\n\n`;
    const answer = streaming(
      usage,
      openai.text('text'),
      openai.closing.replace('data: [DONE]', `${usage}$&`),
    );
    expect(await ask([answer])).toEqual({ values: ['text'], requests: [1, 0] });
  },
);

const endingWith = (reason, ...texts) =>
  streaming(openai.opening, ...texts.map(openai.text), openai.closing.replace('stop', reason));

test("each reason in OpenAI's own type makes an answer whole, even one with no text", async () => {
  const types = readFileSync(
    join(modules, 'openai/resources/chat/completions/completions.d.ts'),
    'utf8',
  );
  const reasons = /finish_reason: (.*) \| null;/.exec(types)[1].match(/\w+/g);
  expect(reasons).toContain('length');
  for (const reason of reasons) {
    expect(await ask([endingWith(reason, 'text')])).toEqual({ values: ['text'], requests: [1, 0] });
    expect(await ask([endingWith(reason)])).toEqual({ values: [], requests: [1, 0] });
  }
});

test.for(['error', 'network_error', 'insufficient_system_resource'])(
  "a gateway's reason %s is a failure, before any text or after some",
  async (reason) => {
    expect(await ask([endingWith(reason)])).toEqual({
      values: ['from ', 'Anthropic'],
      requests: [3, 1],
    });
    expect(await ask([endingWith(reason, 'half')])).toEqual({
      values: ['half'],
      thrown: expect.objectContaining({ code: 'ERR_STREAM_ENDED_EARLY' }),
      requests: [1, 0],
    });
  },
);

test('a spent quota inside a stream goes straight to the backup', async () => {
  const spent = streaming(openai.opening, openai.error('insufficient_quota', 'insufficient_quota'));
  expect(await ask([spent])).toEqual({ values: ['from ', 'Anthropic'], requests: [1, 1] });
});

test.for([
  ['lingers', stallAfter],
  ['is reset', cutAfter],
])(
  'a connection that %s after the final item is an error, unless the method returns there',
  async ([, ending]) => {
    const answer = [
      ending(openai.opening, openai.text('whole'), openai.closing.replace('data: [DONE]\n\n', '')),
    ];
    const { values, thrown } = await ask(answer, [], await recipeWith(impatient));
    expect([values, thrown instanceof Error]).toEqual([['whole'], true]);
    const returning = (code) =>
      code.replace('if (text) yield text;', '$& if (choices[0].finish_reason) return;');
    expect(await ask(answer, [], await recipeWith(returning))).toEqual({
      values: ['whole'],
      requests: [1, 0],
    });
  },
);

describe.for([
  ['ends with no final item', streaming, (code) => code, { code: 'ERR_STREAM_ENDED_EARLY' }, 3],
  ['stalls', stallAfter, impatient, { code: 'ERR_STREAM_STALLED' }, 1],
  [
    'runs into a time limit that the method sets',
    stallAfter,
    (code) => code.replaceAll('{ signal, idle', '{ signal: AbortSignal.timeout(1000), idle'),
    { name: 'TimeoutError' },
    3,
  ],
])('a stream that %s', ([, failingAfter, change, error, attemptsOfOpenai]) => {
  test('before any text leads to the backup, which retries it', async () => {
    const [first, second] = [openai, anthropic].map(({ opening }) => failingAfter(opening));
    expect(await ask([first], [second, fromAnthropic], await recipeWith(change))).toEqual({
      values: ['from ', 'Anthropic'],
      requests: [attemptsOfOpenai, 2],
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

test("a `@Report` hears of a client's leaving, unless its `when` tests the signal", async () => {
  async function reportsWith(option) {
    const report = `@Report({ ${option} with: (error) => console.error(error.name) })`;
    const Recipe = await recipeWith((code) =>
      code.replace('{ backoff,', '{ backoff, Report,').replace('async *answer', `${report} $&`),
    );
    const { answer } = await chatWith([stallAfter(openai.text('half'))], [], Recipe);
    const left = new AbortController();
    return consoleErrors(async () => {
      const texts = answer(left.signal);
      await texts.next();
      left.abort();
      await readAll(texts);
    });
  }
  const when = /`(when: .*aborted)`/.exec(
    readFileSync(join(modules, 'rescata/docs/streams.md'), 'utf8'),
  )[1];
  expect([await reportsWith(''), await reportsWith(`${when},`)]).toEqual([['AbortError'], []]);
});

test('a retry around a loop of tools runs them again, and one around each round does not', async () => {
  async function refundsWith(coverLoop, coverRound) {
    let refunds = 0;
    let hasFailed = false;
    // The model asks for the tool until it is shown its result, and fails once after that.
    const url = await serve(async (request, response) => {
      const { messages } = await bodyAsJson(request);
      if (messages.length === 0) return askingForRefund(response);
      (hasFailed ? fromOpenai : refusing(503))(response);
      hasFailed = true;
    });
    const round = coverRound(async function* (messages) {
      const body = { model: 'dummy', messages, stream: true };
      for await (const { choices } of await openai
        .at(url)
        .chat.completions.create(body, { maxRetries: 0 })) {
        yield choices[0].delta;
      }
    });
    const loop = coverLoop(async function* () {
      const messages = [];
      for (let sent = -1; sent < messages.length;) {
        sent = messages.length;
        for await (const { content, tool_calls } of round([...messages])) {
          if (content) yield content;
          if (tool_calls) messages.push({ role: 'tool', content: `refund ${++refunds}` });
        }
      }
    });
    expect((await readAll(loop())).values).toEqual(['from ', 'OpenAI']);
    return refunds;
  }
  const retried = (method) => guard(method, Retry({ in: transient }));
  const bare = (method) => method;
  expect([await refundsWith(retried, bare), await refundsWith(bare, retried)]).toEqual([2, 1]);
});
