// What the page on clients says that some of them hide, and what the HTTP page says of time limits.
import { join } from 'node:path';
import { GoogleGenAI } from '@google/genai';
import { Storage } from '@google-cloud/storage';
import { Ollama } from 'ollama';
import { causedBy, guard, matches, Retry } from 'rescata';
import { transient } from 'rescata/http';
import { firstValueFrom, NEVER, timeout, TimeoutError } from 'rxjs';
import { expect, test } from 'vitest';
import { rejectionOf } from '../behaviour/probes.js';
import { closedPort, serve } from '../node/loopback.js';
import { runAside, writeFiles } from '../package/commands.js';
import { openai, openai7At } from './clients/model-streams.js';
import { stripeAt } from './clients/stripe.js';
import { answering, json } from './http/scripted-server.js';
import { keepOnLoopback } from './http/sdk-grid.js';
import { errorOf } from './http/verdicts.js';
import { output } from './setup.js';

keepOnLoopback();

const silent = () => {};

test("a signal's timeout before the headers matches in openai 7, and not in openai 6", async () => {
  const verdicts = [openai7At, openai.at].map(async (at) => {
    const list = (url) => at(url).models.list({ signal: AbortSignal.timeout(100) });
    return matches(await errorOf(list, silent), transient);
  });
  expect(await Promise.all(verdicts)).toEqual([true, false]);
});

test("RxJS's `timeout()` needs its own error class", async () => {
  const error = await rejectionOf(firstValueFrom(NEVER.pipe(timeout(1))));
  expect([matches(error, transient), matches(error, [transient, TimeoutError])]).toEqual([
    false,
    true,
  ]);
});

test("Ollama's closed port matches, and its 503 needs a shape", async () => {
  const list = (host) => new Ollama({ host }).list();
  expect(matches(await rejectionOf(list(await closedPort())), transient)).toBe(true);
  const busy = await errorOf(list, json(503, { error: 'busy' }));
  expect([matches(busy, causedBy(transient)), matches(busy, { status_code: 503 })]).toEqual([
    false,
    true,
  ]);
});

test("with its retries off, Cloud Storage tells a resumable upload's 503 only in a message", async () => {
  const apiEndpoint = await serve((request, response) => {
    request.resume();
    if (request.method === 'POST')
      response.writeHead(200, { location: `${apiEndpoint}/session` }).end();
    else json(503, { error: { code: 503, message: 'busy' } })(response);
  });
  // With a project and an endpoint of its own, it asks no other server for credentials.
  const storage = new Storage({
    apiEndpoint,
    projectId: 'dummy',
    retryOptions: { autoRetry: false },
  });
  const error = await rejectionOf(
    storage.bucket('bucket').file('name').save('text', { resumable: true }),
  );
  expect(error.message).toMatch('503');
  expect(matches(error, causedBy(transient))).toBe(false);
});

test('a timeout of `@google/genai` looks like a cancellation', async () => {
  const generate = (baseUrl) =>
    new GoogleGenAI({
      vertexai: false,
      apiKey: 'dummy',
      httpOptions: { baseUrl, timeout: 100 },
    }).models.generateContent({ model: 'dummy', contents: 'Hello' });
  const error = await errorOf(generate, silent);
  expect([error.name, matches(error, causedBy(transient))]).toEqual(['AbortError', false]);
});

test('Stripe obeys `stripe-should-retry`, and we do not', async () => {
  async function requestsOf(work) {
    const headers = { 'stripe-should-retry': 'false' };
    const { url, requests } = await answering(json(503, { error: { message: 'busy' } }, headers));
    await rejectionOf(work(url));
    return requests.length;
  }
  const create = async (url, settings) => stripeAt(url, settings).customers.create();
  const ours = guard((url) => create(url, { maxNetworkRetries: 0 }), Retry({ in: transient }));
  expect([await requestsOf(create), await requestsOf(ours)]).toEqual([1, 3]);
});

test("a `Request`'s signal is lost to the collector while the body is read, and so is ky's", async () => {
  const main = `
    import { setTimeout } from 'node:timers/promises';
    import ky1 from 'ky';
    import ky2 from 'ky-2';

    const url = process.argv[2];
    const readers = {
      'in the Request': async (signal) => (await fetch(new Request(url, { signal }))).text(),
      'in the second argument': async (signal) => (await fetch(new Request(url), { signal })).text(),
      'ky 1': (signal) => ky1(url, { signal }).text(),
      'ky 2': (signal) => ky2(url, { signal }).text(),
      "ky 2's response": async (signal) => (await ky2(url, { signal })).text(),
    };
    const controller = new AbortController();
    const endings = {};
    for (const [name, read] of Object.entries(readers)) {
      endings[name] = 'hangs';
      read(controller.signal).catch((error) => (endings[name] = error.name));
    }
    // Time for the headers to arrive on a busy machine, and then for the abort to take effect.
    for (const step of [gc, gc, gc, () => controller.abort(), () => {}]) {
      await setTimeout(1000);
      step();
    }
    console.log(JSON.stringify(endings));
    process.exit();`;
  const url = await serve((_request, response) => response.write('part'));
  const folder = writeFiles(join(output, 'lost-signal'), { 'main.js': main });
  const { stdout } = await runAside(folder, process.execPath, '--expose-gc', 'main.js', url);
  expect(JSON.parse(stdout)).toEqual({
    'in the Request': 'hangs',
    'in the second argument': 'AbortError',
    'ky 1': 'hangs',
    'ky 2': 'AbortError',
    "ky 2's response": 'hangs',
  });
});
