// `@Retry` around real requests: its waits, its signal and `until`.
import { getEventListeners } from 'node:events';
import { guard, Retry } from 'rescata';
import { expect, onTestFinished, test, vi } from 'vitest';
import { raise } from '../behaviour/probes.js';
import { serve } from './loopback.js';

class HttpError extends Error {
  constructor({ status, headers }) {
    super(`HTTP ${status}`);
    Object.assign(this, { status, retryAfter: headers.get('retry-after') });
  }
}

class Api {
  token = 'stale';
  constructor(readonly url) {}

  @Retry({ in: { status: 401 }, attempts: 2, before: 'refresh' })
  @Retry({
    in: { status: 503 },
    delay: (error) => error.retryAfter * 1000,
    signal: (call) => call.args[0],
  })
  async get(signal) {
    const response = await fetch(this.url, { signal, headers: { authorization: this.token } });
    const text = await response.text();
    if (!response.ok) throw new HttpError(response);
    return text;
  }

  async refresh() {
    this.token = await (await fetch(`${this.url}/token`)).text();
  }
}

/** Calls back with each timer that is set for this long; the timers are real. */
function watchTimers(milliseconds, onTimer) {
  const { setTimeout } = globalThis;
  const spy = vi.spyOn(globalThis, 'setTimeout').mockImplementation((callback, delay, ...args) => {
    const timer = setTimeout(callback, delay, ...args);
    if (delay === milliseconds) setImmediate(onTimer, timer);
    return timer;
  });
  onTestFinished(() => spy.mockRestore());
}

test('a retry waits as long as Retry-After says, and refreshes its token first', async () => {
  const log = [];
  const url = await serve((request, response) => {
    const { authorization } = request.headers;
    log.push(authorization ?? request.url);
    if (request.url === '/token') response.end('fresh');
    else if (log.length === 1) response.writeHead(503, { 'retry-after': '0.25' }).end();
    else response.writeHead(authorization === 'fresh' ? 200 : 401).end('data');
  });
  watchTimers(250, () => log.push('waiting 250 ms'));
  expect(await new Api(url).get()).toBe('data');
  expect(log).toEqual(['stale', 'waiting 250 ms', 'stale', '/token', 'fresh']);
});

test.for([
  ['before', 0],
  ['during', 1],
  ['between', 1],
])('an abort %s attempts stops at once with its reason', async ([moment, expectedRequests]) => {
  const controller = new AbortController();
  const reason = new Error('shutting down');
  const abort = () => controller.abort(reason);
  let requests = 0;
  const url = await serve((_request, response) => {
    requests++;
    if (moment === 'during') abort();
    else response.writeHead(503, { 'retry-after': '3600' }).end();
  });
  watchTimers(3_600_000, abort);
  if (moment === 'before') abort();
  await expect(new Api(url).get(controller.signal)).rejects.toBe(reason);
  expect(requests).toBe(expectedRequests);
});

test.for(['recovers', 'is aborted'])(
  'no timer or listener is left when the call %s',
  async (ending) => {
    const controller = new AbortController();
    let requests = 0;
    const url = await serve((_request, response) =>
      response.writeHead(++requests > 2 ? 200 : 503).end(),
    );
    const cleared = vi.spyOn(globalThis, 'clearTimeout');
    onTestFinished(() => cleared.mockRestore());
    const timers = [];
    watchTimers(77, (timer) => timers.push(timer) && ending === 'is aborted' && controller.abort());
    class Poller {
      // fetch does not get the signal: it would add listeners of its own.
      @Retry({ delay: 77, signal: controller.signal })
      async poll() {
        const response = await fetch(url);
        if (!response.ok) throw new HttpError(response);
      }
    }
    await Promise.allSettled([new Poller().poll()]);
    expect(timers).toHaveLength(ending === 'recovers' ? 2 : 1);
    for (const timer of timers)
      expect(cleared.mock.calls.some(([given]) => given === timer)).toBe(true);
    expect(getEventListeners(controller.signal, 'abort')).toEqual([]);
  },
);

test('`until` retries fetch through 503, 503, 200, and gives the last response if it runs out', async () => {
  const statuses = [503, 503, 200, 503, 503, 502, 200];
  const url = await serve((_request, response) => response.writeHead(statuses.shift()).end('body'));
  class Client {
    @Retry({ until: (response) => response.ok, before: (response) => response.body.cancel() })
    get() {
      return fetch(url);
    }
  }
  for (const status of [200, 502]) {
    const response = await new Client().get();
    expect([response.status, await response.text()]).toEqual([status, 'body']);
  }
});

test('any number of waits on one signal share a listener, which the last of them removes', async () => {
  const controller = new AbortController();
  const { signal } = controller;
  const waitFor = (delay) =>
    guard(async () => raise(new Error('busy')), Retry({ attempts: 2, delay, signal }))().catch(
      (error) => error,
    );
  await waitFor(1);
  const long = Array.from({ length: 11 }, () => waitFor(3_600_000));
  await waitFor(1);
  expect(getEventListeners(signal, 'abort')).toHaveLength(1);
  controller.abort('stop');
  expect(await Promise.all(long)).toEqual(Array(11).fill('stop'));
  expect(getEventListeners(signal, 'abort')).toEqual([]);
});

test("Node's request, which has an `aborted` too, is refused as a signal", async () => {
  let request;
  await fetch(
    await serve((incoming, response) => {
      request = incoming;
      response.end();
    }),
  );
  expect(request.aborted).toBe(false);
  expect(() => Retry({ signal: request })).toThrow('must be an AbortSignal');
  const run = guard(async () => {}, Retry({ delay: 10, signal: () => request }));
  await expect(run()).rejects.toThrow('"signal" of @Retry must return an AbortSignal');
});
