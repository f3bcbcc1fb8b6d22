// What the HTTP page says to do with an SDK.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import nodeFetch from 'node-fetch';
import { guard, matches, Retry } from 'rescata';
import { transient } from 'rescata/http';
import { expect, test } from 'vitest';
import { rejectionOf } from '../behaviour/probes.js';
import { serve } from '../node/loopback.js';
import { root } from '../package/commands.js';
import { stripeAt } from './clients/stripe.js';
import { keepOnLoopback } from './http/sdk-grid.js';
import { sdks } from './http/sdks.js';

keepOnLoopback();

const page = readFileSync(join(root, 'docs/http.md'), 'utf8');

/** A server that fails the first requests, and its record of each request's headers. */
async function failingFirst(count, fail) {
  const requests = [];
  const url = await serve((request, response) => {
    response.setHeader('content-type', 'application/json');
    if (requests.push(request.headers) <= count) fail(response);
    else response.end('{"ok":true}');
  });
  return { url, requests };
}

const withStatus = (status) => (response) =>
  response.writeHead(status, { 'retry-after': '1' }).end('{"error":{"message":"busy"}}');

async function requestsOf(get, fail) {
  const { url, requests } = await failingFirst(1, fail);
  await Promise.allSettled([get(url)]);
  return requests.length;
}

test.for(Object.entries(sdks).filter(([, { noRetries }]) => noRetries))(
  "%s retries by itself, unless it has the page's option",
  async ([, { get, noRetries }]) => {
    const written = inspect(noRetries, { breakLength: Infinity }).slice(2, -2);
    expect(page).toContain(`| \`${written}\``);
    const under = (settings, status) =>
      requestsOf((url) => get(url, {}, settings), withStatus(status));
    expect(await under({}, 503)).toBe(2);
    expect([await under(noRetries, 503), await under(noRetries, 429)]).toEqual([1, 1]);
  },
);

test.for(['gaxios 7', 'gaxios 6', 'node-fetch 3', 'node-fetch 2'])(
  '%s does not retry by itself',
  async (name) => {
    expect(await requestsOf((url) => sdks[name].get(url, {}), withStatus(503))).toBe(1);
  },
);

test("under `Retry()`, Stripe's defaults send 9 requests", async () => {
  const { url, requests } = await failingFirst(Infinity, withStatus(503));
  await rejectionOf(guard(async () => stripeAt(url).customers.create(), Retry())());
  expect(requests).toHaveLength(9);
});

test('with its retries off, Stripe still retries a reset connection once', async () => {
  const { url, requests } = await failingFirst(Infinity, ({ socket }) => socket.resetAndDestroy());
  await rejectionOf(stripeAt(url, { maxNetworkRetries: 0 }).customers.create());
  expect(requests).toHaveLength(2);
});

test('Stripe has a new idempotency key at each attempt, unless the caller passes one', async () => {
  async function keysWith(options) {
    const { url, requests } = await failingFirst(2, withStatus(503));
    const { charges } = stripeAt(url, { maxNetworkRetries: 0 });
    await guard(async () => charges.create({ amount: 100 }, options), Retry({ in: transient }))();
    return requests.map((headers) => headers['idempotency-key']);
  }
  expect(new Set(await keysWith({ timeout: 60_000 })).size).toBe(3);
  expect(await keysWith({ idempotencyKey: 'order-7' })).toEqual(Array(3).fill('order-7'));
});

test.for([
  ['node-fetch', (url, signal) => nodeFetch(url, { signal })],
  ['OpenAI', (url, signal) => sdks.OpenAI.get(url, { signal }, sdks.OpenAI.noRetries)],
])("`throwIfAborted` lets a signal's timeout in %s match, and no cancellation", async ([, get]) => {
  const url = await serve(() => {});
  async function isTransient(signal) {
    const request = get(url, signal).catch((error) => {
      signal.throwIfAborted();
      throw error;
    });
    return matches(await rejectionOf(request), transient);
  }
  const controller = new AbortController();
  setTimeout(() => controller.abort(), 50);
  const answers = [controller.signal, AbortSignal.timeout(50)].map(isTransient);
  expect(await Promise.all(answers)).toEqual([false, true]);
});
