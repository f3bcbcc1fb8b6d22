// The manual's recipe for a streamed answer, with OpenAI's and Anthropic's SDKs.
import { limitRetries } from 'rescata';
import { afterAll, expect, test } from 'vitest';
import { readAll } from '../behaviour/iterating.js';
import { anthropic, cutAfter, openai, streaming } from './clients/model-streams.js';
import { answering, json } from './http/scripted-server.js';
import { keepOnLoopback } from './http/sdk-grid.js';
import { loadExample } from './load-example.js';

keepOnLoopback();
afterAll(limitRetries({ delay: 0 }));

const { Chat } = await loadExample('docs/recipes.md', 'chat');

const refusing = (status, code) => json(status, { error: { code, message: 'refused' } });

const whole = ({ opening, text, closing }, name) =>
  streaming(opening, text(''), text('from '), text(name), closing);

const [fromOpenai, fromAnthropic] = [whole(openai, 'OpenAI'), whole(anthropic, 'Anthropic')];

/** What the caller gets when the two providers give these answers, and the requests that each had. */
async function ask(ofOpenai, ofAnthropic = [fromAnthropic]) {
  const servers = [await answering(...ofOpenai), await answering(...ofAnthropic)];
  const chat = new Chat(openai.at(servers[0].url), anthropic.at(servers[1].url));
  const { values, thrown } = await readAll(chat.answer('Hello'));
  for (const { body } of servers.flatMap(({ requests }) => requests)) expect(body).toMatch('Hello');
  return { values, thrown, requests: servers.map(({ requests }) => requests.length) };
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

test('a spent quota is not retried, and a rate limit is', async () => {
  expect((await ask([refusing(429, 'insufficient_quota')])).requests).toEqual([1, 1]);
  expect((await ask([refusing(429, 'rate_limit_exceeded')])).requests).toEqual([3, 1]);
});

test("a caller who breaks closes the fallback's connection", async () => {
  let onClose;
  const closed = new Promise((resolve) => (onClose = resolve));
  const endless = (response) =>
    response.on('close', onClose).write(anthropic.opening + anthropic.text('first'));
  const [down, backup] = [await answering(refusing(503)), await answering(endless)];
  const texts = [];
  for await (const text of new Chat(openai.at(down.url), anthropic.at(backup.url)).answer('Hi')) {
    texts.push(text);
    break;
  }
  await closed;
  expect(texts).toEqual(['first']);
});
