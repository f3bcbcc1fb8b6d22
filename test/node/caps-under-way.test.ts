// A cap that is added while calls are waiting.
import { getEventListeners } from 'node:events';
import { mock } from 'node:test';
import { guard, limitRetries, Rescue, Retry, subscribe } from 'rescata';
import { FollowObservables } from 'rescata/rxjs';
import { defer, lastValueFrom } from 'rxjs';
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { Base, raise } from '../behaviour/probes.js';

const realTimer = setTimeout;
const realSleep = (milliseconds) => new Promise((resolve) => realTimer(resolve, milliseconds));

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const limit = (limits) => onTestFinished(limitRetries(limits));

/** Each runs some async work under rules, as another kind of result. */
const kinds = {
  'an async method': (work, rules) => guard(async () => work(), ...rules)(),
  'a promise': (work, rules) => guard(() => work(), ...rules)(),
  'a builder': async (work, rules) => {
    const builder = { then: (...handlers) => work().then(...handlers), clone: () => builder };
    return guard(() => builder, ...rules)().clone();
  },
  'an Observable': (work, rules) =>
    lastValueFrom(guard(() => defer(work), FollowObservables(), ...rules)()),
};

describe.for(Object.keys(kinds))('for %s', (kind) => {
  /** Runs an always failing call, and each action at its time. Logs what happens when. */
  async function logOf(options, actions) {
    const [start, log] = [Date.now(), []];
    const note = (entry) => log.push(`${entry} at ${Date.now() - start}`);
    const unsubscribe = subscribe('gaveUp', ({ reason }) => note(reason));
    let attempts = 0;
    const work = async () => {
      note(++attempts);
      raise(new Base(`error ${attempts}`));
    };
    const done = kinds[kind](work, [Retry(options), Rescue(({ message }) => message)]);
    for (const [time, action] of Object.entries(actions)) {
      await vi.advanceTimersByTimeAsync(time - (Date.now() - start));
      action();
    }
    await vi.advanceTimersByTimeAsync(5_000);
    unsubscribe();
    expect(vi.getTimerCount()).toBe(0);
    return [...log, await done].join(', ');
  }

  test('a wait with no attempt left ends at once, with the last real error', async () => {
    expect(await logOf({ attempts: 9, delay: 1000 }, { 1010: () => limit({ attempts: 2 }) })).toBe(
      '1 at 0, 2 at 1000, attempts at 1010, error 2',
    );
  });

  test('a wait with one attempt left is left alone', async () => {
    expect(await logOf({ attempts: 9, delay: 1000 }, { 10: () => limit({ attempts: 2 }) })).toBe(
      '1 at 0, 2 at 1000, attempts at 1000, error 2',
    );
  });

  test("a wait ends at most the cap's delay later", async () => {
    expect(await logOf({ delay: 50_000 }, { 500: () => limit({ delay: 100 }) })).toBe(
      '1 at 0, 2 at 600, 3 at 700, attempts at 700, error 3',
    );
  });

  test.for([100, 1000, 2000])('a cap of %i ms never makes a wait longer', async (delay) => {
    expect(await logOf({ attempts: 2, delay: 1000 }, { 950: () => limit({ delay }) })).toBe(
      '1 at 0, 2 at 1000, attempts at 1000, error 2',
    );
  });

  test('each further cap reaches the wait, also two at a time', async () => {
    const actions = {
      10: () => limit({ attempts: 2 }),
      20: () => limit({ delay: 4000 }),
      30: () => {
        limit({});
        limit({ delay: 70 });
      },
    };
    expect(await logOf({ delay: 50_000 }, actions)).toBe(
      '1 at 0, 2 at 100, attempts at 100, error 2',
    );
  });

  test('the time that is taken out counts against `within`', async () => {
    const options = { attempts: 9, delay: 50_000, within: 60_000 };
    expect(await logOf(options, { 10: () => limit({ delay: 90 }) })).toBe(
      '1 at 0, 2 at 100, within at 100, error 2',
    );
  });

  test("a cap that the rule's own `report` adds keeps the wait from starting", async () => {
    expect(await logOf({ delay: 50_000, report: () => limit({ attempts: 1 }) }, {})).toBe(
      '1 at 0, attempts at 0, error 1',
    );
  });

  test('a cap that is removed at once never brings an attempt forward', async () => {
    const blink = (limits) => () => queueMicrotask(limitRetries(limits));
    expect(await logOf({ delay: 1000 }, { 10: blink({ attempts: 1 }) })).toBe(
      '1 at 0, attempts at 10, error 1',
    );
    expect(
      await logOf({ attempts: 2, delay: 1000 }, { 10: () => limitRetries({ attempts: 1 })() }),
    ).toBe('1 at 0, 2 at 1000, attempts at 1000, error 2');
  });

  test('an abort just after a cap leaves no timer and no listener', async () => {
    const controller = new AbortController();
    const { signal } = controller;
    const stop = () => {
      limit({ delay: 40_000 });
      controller.abort(new Base('stop'));
    };
    expect(await logOf({ delay: 50_000, signal }, { 10: stop })).toBe(
      '1 at 0, aborted at 10, stop',
    );
    expect(getEventListeners(signal, 'abort')).toEqual([]);
  });
});

const startWaiting = guard(
  async () => raise(new Base()),
  Retry({ delay: 50_000 }),
  Rescue((_error, call) => call.attempts),
);

test('a cap of 0 ends a wait under fake timers that nobody advances', async () => {
  const result = startWaiting();
  await vi.advanceTimersByTimeAsync(10);
  limit({ delay: 0 });
  expect([await result, vi.getTimerCount()]).toEqual([3, 0]);
});

describe.for([
  ["Vitest's", () => vi.useFakeTimers(), () => vi.useRealTimers()],
  [
    "Vitest's, of `setTimeout` alone",
    () => vi.useFakeTimers({ toFake: ['setTimeout'] }),
    () => vi.useRealTimers(),
  ],
  ["node:test's", () => mock.timers.enable({ apis: ['setTimeout'] }), () => mock.timers.reset()],
])('a wait that began under fake timers (%s)', ([, fake, restore]) => {
  /** Gives a record of a call that is now in its first wait. */
  async function waitingCall() {
    vi.useRealTimers();
    fake();
    onTestFinished(restore);
    const record = { attempts: 0, hasEnded: false };
    await new Promise((report) => {
      const work = async () => raise(new Base(`error ${++record.attempts}`));
      void guard(
        work,
        Retry({ delay: 50_000, report }),
        Rescue(() => (record.hasEnded = true)),
      )();
    });
    return record;
  }

  test.for([{ delay: 0 }, { attempts: 1 }])(
    'ignores the cap %j once they are gone',
    async (cap) => {
      const record = await waitingCall();
      restore();
      limit(cap);
      await realSleep(20);
      expect(record).toEqual({ attempts: 1, hasEnded: false });
    },
  );

  test("ignores a cap under a later test's fake timers", async () => {
    const record = await waitingCall();
    restore();
    vi.useFakeTimers();
    limit({ delay: 0 });
    await realSleep(20);
    expect(record).toEqual({ attempts: 1, hasEnded: false });
  });

  test('obeys a cap while they last', async () => {
    const record = await waitingCall();
    limit({ delay: 0 });
    while (!record.hasEnded) await realSleep(1);
    expect(record.attempts).toBe(3);
  });
});

test('a spy on the fake `setTimeout` does not keep a cap from a wait', async () => {
  const result = startWaiting();
  await vi.advanceTimersByTimeAsync(10);
  const spy = vi.spyOn(globalThis, 'setTimeout');
  limit({ delay: 0 });
  expect(await result.finally(() => spy.mockRestore())).toBe(3);
});

test('a wait that began under real timers obeys a cap under fake ones', async () => {
  vi.useRealTimers();
  const result = startWaiting();
  await realSleep(1);
  vi.useFakeTimers();
  limit({ delay: 0 });
  expect(await result).toBe(3);
});
