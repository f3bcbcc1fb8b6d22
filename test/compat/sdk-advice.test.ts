// What the manual says to do with an SDK.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import nodeFetch from 'node-fetch';
import { matches } from 'rescata';
import { transient } from 'rescata/http';
import { expect, test } from 'vitest';
import { consoleErrors, rejectionOf } from '../behaviour/probes.js';
import { serve } from '../node/loopback.js';
import { root } from '../package/commands.js';
import { openai } from './clients/model-streams.js';
import { answering, json } from './http/scripted-server.js';
import { keepOnLoopback } from './http/sdk-grid.js';
import { sdks } from './http/sdks.js';
import { loadExample } from './load-example.js';

keepOnLoopback();

const page = readFileSync(join(root, 'docs/clients.md'), 'utf8');

const withStatus = (status) => json(status, { error: { message: 'busy' } }, { 'retry-after': '1' });

/** How many requests a client sends if only its first fails. */
async function requestsOf(get, fail) {
  const { url, requests } = await answering(fail, json(200, { ok: true }));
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

test("the page's summary leaves OpenAI's retries on, and rescues what is left but a spent quota", async () => {
  const { Summaries } = await loadExample('docs/http.md', 'summaries');
  const content = [{ type: 'output_text', text: 'short' }];
  const summary = json(200, { object: 'response', output: [{ type: 'message', content }] });
  async function outcomeOf(...answers) {
    const { url, requests } = await answering(...answers);
    let outcome;
    const reported = await consoleErrors(async () => {
      const summaries = new Summaries(openai.at(url), 'dummy');
      outcome = await summaries.summarise('long').catch(({ status }) => status);
    });
    return [outcome, requests.length, reported.length];
  }
  expect(await outcomeOf(json(503, {}), summary)).toEqual(['short', 2, 0]);
  expect(await outcomeOf(json(503, {}))).toEqual([null, 3, 1]);
  expect(await outcomeOf(json(401, {}))).toEqual([401, 1, 1]);
  expect(await outcomeOf(json(429, { error: { type: 'insufficient_quota' } }))).toEqual([
    429, 3, 1,
  ]);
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
