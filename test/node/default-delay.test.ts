import { guard, InvalidRuleError, limitRetries, Retry } from 'rescata';
import { transient } from 'rescata/http';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { Base, endsOf, fail, heard } from '../behaviour/probes.js';
import { serve } from './loopback.js';

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

const failLater = async () => fail();

/** Each wait is then as long as it may be. */
const longestWaits = () => vi.spyOn(Math, 'random').mockReturnValue(1);

async function waitsUnder(options) {
  longestWaits();
  vi.useFakeTimers();
  const events = heard('retryScheduled', guard(failLater, Retry(options)));
  await vi.runAllTimersAsync();
  return (await events).map(({ delay }) => delay);
}

test('a rule with no delay outlasts an outage of 20 ms', async () => {
  longestWaits();
  let recoversAt;
  const url = await serve((_request, response) => {
    recoversAt ??= performance.now() + 20;
    response.writeHead(performance.now() < recoversAt ? 503 : 200).end();
  });
  async function load() {
    const { status } = await fetch(url);
    if (status !== 200) throw { status };
  }
  expect(await endsOf(guard(load, Retry({ in: transient })))).toEqual(['recovered']);
});

test('the default waits double from 100 ms, up to a second', async () => {
  expect(await waitsUnder({ attempts: 7 })).toEqual([100, 200, 400, 800, 1000, 1000]);
});

test('they are shortened to leave every attempt within a short limit, and a written one is not', async () => {
  expect(await waitsUnder({ within: 80 })).toEqual([20, 30]);
  expect(await waitsUnder({ within: 8 })).toEqual([0, 0]);
  expect(await waitsUnder({ within: 80, delay: 100 })).toEqual([]);
});

test('`delay: false` sets no timer, and nor does a sync method', async () => {
  const setTimer = vi.spyOn(globalThis, 'setTimeout');
  await expect(guard(failLater, Retry({ delay: false }))()).rejects.toThrow(Base);
  expect(guard(fail, Retry())).toThrow(Base);
  expect(setTimer).not.toHaveBeenCalled();
});

test('endless attempts need a delay that is written out', async () => {
  for (const delay of [undefined, false]) {
    expect(() => Retry({ attempts: Infinity, delay })).toThrow('needs a "delay"');
    const run = guard(failLater, Retry({ attempts: () => Infinity, delay }));
    await expect(run()).rejects.toThrow(InvalidRuleError);
  }
});

function feedUnder(options) {
  @Retry({ only: ['parse', 'load'], attempts: Infinity, ...options })
  class Feed {
    attempts = 0;
    parse() {
      return ++this.attempts < 4 ? fail() : 'parsed';
    }
    async load() {
      return this.parse();
    }
  }
  return new Feed();
}

test('a sync method gives up at once under a rule that would wait without end', async () => {
  for (const delay of [10, () => 10]) {
    const feed = feedUnder({ delay });
    expect([await endsOf(() => feed.parse()), feed.attempts]).toEqual([['stopped'], 1]);
  }
  expect(feedUnder({ delay: 0 }).parse()).toBe('parsed');
  expect(feedUnder({ delay: 10, within: 60_000 }).parse()).toBe('parsed');
  expect(feedUnder({ delay: 10, attempts: 4 }).parse()).toBe('parsed');
});

test('its async caller under the same rule still retries', async () => {
  onTestFinished(limitRetries({ delay: 0 }));
  expect(await feedUnder({ delay: 10 }).load()).toBe('parsed');
});
