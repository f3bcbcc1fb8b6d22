// What the page on clients says is lost when a client's own retries are turned off.
import { createOpenAI } from '@ai-sdk/openai';
import Anthropic from '@anthropic-ai/sdk';
import { DynamoDBClient, TransactWriteItemsCommand } from '@aws-sdk/client-dynamodb';
import { Storage } from '@google-cloud/storage';
import { tasks } from '@googleapis/tasks';
import { generateText, jsonSchema, stepCountIs, streamText, tool } from 'ai';
import got from 'got';
import ky from 'ky';
import { Octokit } from 'octokit';
import { ofetch } from 'ofetch';
import { guard, Report, Retry } from 'rescata';
import { transient } from 'rescata/http';
import Stripe14 from 'stripe-14';
import Stripe21 from 'stripe-21';
import { expect, test } from 'vitest';
import { rejectionOf } from '../behaviour/probes.js';
import { awsAt } from './clients/aws.js';
import { stripeAt } from './clients/stripe.js';
import { answering, json, reset } from './http/scripted-server.js';
import { keepOnLoopback } from './http/sdk-grid.js';
import { sdks } from './http/sdks.js';

keepOnLoopback();

const busy = json(503, { error: { message: 'busy' } });

const retried = (work) => guard(async () => work(), Retry({ in: transient }))();

/** The requests that some work sends to a server with these answers, however the work ends. */
async function requestsOf(work, ...answers) {
  const { url, requests } = await answering(...answers);
  await Promise.allSettled([work(url)]);
  return requests;
}

const keysOf = (requests) => requests.map(({ headers }) => headers['idempotency-key']);

test("under `Retry()`, Stripe's defaults send 9 requests", async () => {
  const work = guard(async (url) => stripeAt(url).customers.create(), Retry());
  expect(await requestsOf(work, busy)).toHaveLength(9);
});

test('Stripe 23 has a new idempotency key at each attempt, unless the caller passes one', async () => {
  async function keysWith(options) {
    const charge = (url) =>
      stripeAt(url, { maxNetworkRetries: 0 }).charges.create({ amount: 100 }, options);
    return keysOf(await requestsOf((url) => retried(() => charge(url)), busy));
  }
  expect(new Set(await keysWith({ timeout: 60_000 })).size).toBe(3);
  expect(await keysWith({ idempotencyKey: 'order-7' })).toEqual(Array(3).fill('order-7'));
});

test.for([
  [14, Stripe14],
  [21, Stripe21],
])('with its retries off, Stripe %i repeats a reset charge without a key', async ([, Client]) => {
  async function keysWith(settings, ...options) {
    const charge = (url) =>
      stripeAt(url, settings, Client).charges.create({ amount: 100 }, ...options);
    return keysOf(await requestsOf(charge, reset, json(200, {})));
  }
  const off = { maxNetworkRetries: 0 };
  expect(await keysWith(off)).toEqual([undefined, undefined]);
  expect(await keysWith(off, { idempotencyKey: 'order-7' })).toEqual(['order-7', 'order-7']);
  const byDefault = await keysWith({});
  expect(byDefault).toEqual([expect.any(String), byDefault[0]]);
});

test("AWS keeps a transaction's token through its own retries, and through ours only if it is given one", async () => {
  const write = (settings, input) => (url) =>
    new DynamoDBClient({ ...awsAt(url), ...settings }).send(
      new TransactWriteItemsCommand({ TransactItems: [], ...input }),
    );
  async function tokensOf(work) {
    const requests = await requestsOf(work, reset, json(200, {}));
    expect(requests).toHaveLength(2);
    return new Set(requests.map(({ body }) => JSON.parse(body).ClientRequestToken)).size;
  }
  const underRetry = (input) => (url) => retried(() => write({ maxAttempts: 1 }, input)(url));
  expect(await tokensOf(write())).toBe(1);
  expect(await tokensOf(underRetry())).toBe(2);
  expect(await tokensOf(underRetry({ ClientRequestToken: 'order-7' }))).toBe(1);
});

test.for(['OpenAI', 'Anthropic', 'Groq'])(
  '%s obeys `x-should-retry` and retries a 409 and a 507, and we do not',
  async (name) => {
    const { get, noRetries } = sdks[name];
    const countsFor = async (answer) => [
      (await requestsOf((url) => get(url, {}), answer)).length,
      (await requestsOf((url) => retried(() => get(url, {}, noRetries)), answer)).length,
    ];
    expect(await countsFor(json(503, {}, { 'x-should-retry': 'false' }))).toEqual([1, 3]);
    for (const status of [409, 507]) expect(await countsFor(json(status, {}))).toEqual([3, 1]);
  },
);

test('Anthropic repeats a request whose token was refused, unless its retries are off', async () => {
  async function tokensSent(settings) {
    const { url, requests } = await answering(json(401, {}), json(200, { data: [] }));
    let count = 0;
    const credentials = async () => ({ token: `dummy-${++count}`, expiresAt: null });
    const client = new Anthropic({ baseURL: url, credentials, ...settings });
    await Promise.allSettled([retried(async () => client.models.list())]);
    return requests.map(({ headers }) => headers.authorization);
  }
  expect(await tokensSent({})).toEqual(['Bearer dummy-1', 'Bearer dummy-2']);
  expect(await tokensSent({ maxRetries: 0 })).toEqual(['Bearer dummy-1']);
});

const modelAt = (baseURL) => createOpenAI({ baseURL, apiKey: 'dummy' }).chat('dummy');

test("our retry runs the tools of Vercel's AI SDK again, and its own does not", async () => {
  const saying = (message, finish_reason) =>
    json(200, { choices: [{ index: 0, message, finish_reason }] });
  const call = { id: 'call', type: 'function', function: { name: 'send', arguments: '{}' } };
  const [callingTool, done] = [
    saying({ tool_calls: [call] }, 'tool_calls'),
    saying({ content: 'sent' }, 'stop'),
  ];
  async function runsOfTool(settings, ...answers) {
    let runs = 0;
    const send = tool({ inputSchema: jsonSchema({ type: 'object' }), execute: () => ++runs });
    const { url } = await answering(...answers);
    const options = { prompt: 'Send', tools: { send }, stopWhen: stepCountIs(2), ...settings };
    await retried(() => generateText({ model: modelAt(url), ...options }));
    return runs;
  }
  expect(await runsOfTool({}, callingTool, busy, done)).toBe(1);
  expect(await runsOfTool({ maxRetries: 0 }, callingTool, busy, callingTool, done)).toBe(2);
});

test('no rule sees a refused request of `streamText`', async () => {
  const [{ url }, reported, told] = [await answering(json(401, {})), [], []];
  async function* answer() {
    const onError = ({ error }) => told.push(error.statusCode);
    yield* streamText({ model: modelAt(url), prompt: 'Hello', onError }).textStream;
  }
  const first = await guard(
    answer,
    Report((error) => reported.push(error)),
  )().next();
  expect([first.done, reported, told]).toEqual([true, [], [401]]);
});

test('Octokit waits for a spent quota to be reset, and we do not', async () => {
  const resetsNow = String(Math.floor(Date.now() / 1000));
  const spent = json(403, {}, { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': resetsNow });
  const { url } = await answering(spent, json(200, {}), spent, json(200, {}));
  const getUser = (settings) =>
    new Octokit({ baseUrl: url, log: { warn() {} }, ...settings }).request('GET /user');
  expect((await getUser({})).status).toBe(200);
  expect((await rejectionOf(retried(() => getUser(sdks.Octokit.noRetries)))).status).toBe(403);
});

test.for([
  ['got', (url) => got.post(url)],
  ['ky', (url) => ky.post(url)],
  ['ofetch', (url) => ofetch(url, { method: 'POST' })],
  ['Google Tasks', (url) => tasks({ version: 'v1', auth: 'dummy' }).tasklists.insert({}, { url })],
  [
    'Google Cloud Storage',
    (apiEndpoint) =>
      new Storage({ apiEndpoint, projectId: 'dummy' }).bucket('b').file('f').delete(),
  ],
])('%s does not repeat an unsafe request, and we do', async ([, send]) => {
  expect(await requestsOf(send, busy)).toHaveLength(1);
  expect(await requestsOf((url) => retried(() => send(url)), busy)).toHaveLength(3);
});
