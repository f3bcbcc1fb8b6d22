import { backoff, guard, Rescue, Retry } from 'rescata';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Base, Other, raise } from '../behaviour/probes.js';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

/** When each attempt of an always failing call began, and when the call ended, under fake timers. */
async function timesOf(rules, attempt = () => raise(new Base())) {
  const start = Date.now();
  const times = [];
  const note = () => times.push(Date.now() - start);
  const done = guard(async () => attempt(note()), ...rules, Rescue(note))();
  await vi.runAllTimersAsync();
  await done;
  expect(vi.getTimerCount()).toBe(0);
  return times;
}

test('a delay is waited between attempts, and not after the last', async () => {
  expect(await timesOf([Retry({ delay: 100 })])).toEqual([0, 100, 200, 200]);
});

test('with `delay: false` no timer is needed', async () => {
  await expect(
    guard(async () => raise(new Base()), Retry({ delay: false }))(),
  ).rejects.toBeInstanceOf(Base);
});

test("backoff counts its own rule's failures", async () => {
  const rules = [
    Retry({ delay: false, in: Other }),
    Retry({ in: Base, attempts: 4, delay: backoff({ jitter: false }) }),
  ];
  expect(await timesOf(rules, (count) => raise(count < 3 ? new Other() : new Base()))).toEqual([
    0, 0, 0, 100, 300, 700, 700,
  ]);
});

test('a delay past the 32-bit range does not fire early', async () => {
  for (const delay of [2 ** 31, 2 ** 33 + 5]) {
    expect(await timesOf([Retry({ attempts: 2, delay })])).toEqual([0, delay, delay]);
  }
});

test('within starts no wait whose attempt would begin past it', async () => {
  expect(await timesOf([Retry({ attempts: Infinity, delay: 100, within: 250 })])).toEqual([
    0, 100, 200, 200,
  ]);
  expect(await timesOf([Retry({ attempts: Infinity, delay: 100, within: 200 })])).toEqual([
    0, 100, 200, 200,
  ]);
});

test('within runs from the first failure, and counts the time that attempts and before take', async () => {
  const takes = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
  const slow = () => takes(100).then(() => raise(new Base()));
  const before = vi.fn();
  expect(await timesOf([Retry({ delay: false, attempts: 9, within: 150, before })], slow)).toEqual([
    0, 100, 200, 300,
  ]);
  expect(before).toHaveBeenCalledTimes(2);
  expect(await timesOf([Retry({ delay: false, within: 50, before: () => takes(60) })])).toEqual([
    0, 60,
  ]);
});

test('within ignores the wall clock', () => {
  const body = vi.fn(() => {
    vi.setSystemTime(Date.now() + 1e9);
    raise(new Base());
  });
  expect(guard(body, Retry({ delay: false, within: 10 }))).toThrow(Base);
  expect(body).toHaveBeenCalledTimes(3);
});

test('an abort ends the wait and clears its timer, whichever rule has the signal', async () => {
  const controller = new AbortController();
  const body = vi.fn(async () => raise(new Base()));
  const call = guard(
    body,
    Retry({ delay: false, in: Other, signal: controller.signal }),
    Retry({ delay: 1000 }),
  )();
  await vi.advanceTimersByTimeAsync(10);
  expect(vi.getTimerCount()).toBe(1);
  controller.abort('stop');
  await expect(call).rejects.toBe('stop');
  expect([vi.getTimerCount(), body.mock.calls.length]).toEqual([0, 1]);
});

test('a `delay` function that passes its third argument on to backoff counts only its own rule', async () => {
  const growing = backoff({ jitter: false });
  const delay = (error, call, failures) => growing(error, call, failures);
  const rules = [Retry({ in: Other, delay: false }), Retry({ in: Base, delay })];
  expect(await timesOf(rules, (count) => raise(count < 3 ? new Other() : new Base()))).toEqual([
    0, 0, 0, 100, 300, 300,
  ]);
});
