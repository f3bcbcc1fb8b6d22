import { anything, Ensure, guard, limitRetries, Report, Rescue, Retry } from 'rescata';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Base, fail, Other, raise, refuses, rejectionOf, sleep } from '../behaviour/probes.js';

const HOUR = 3_600_000;

function limit(limits) {
  const undo = limitRetries(limits);
  onTestFinished(undo);
  return undo;
}

function useFakeTimers() {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
}

async function attemptsUnder(options, attempt = fail) {
  let attempts = 0;
  await rejectionOf(
    guard(
      async () => {
        attempts++;
        return attempt();
      },
      Retry({ delay: false, ...options }),
    )(),
  );
  return attempts;
}

async function timeUnder(options) {
  const start = Date.now();
  await Promise.all([attemptsUnder(options), vi.runAllTimersAsync()]);
  return Date.now() - start;
}

test('`delay: 0` takes out the waits, and leaves the attempts', async () => {
  limit({ delay: 0 });
  expect(await attemptsUnder({ delay: HOUR })).toBe(3);
  expect(await attemptsUnder({ attempts: 5, delay: () => HOUR })).toBe(5);
});

test('`attempts: 1` turns retrying off, and the other rules go on working', () => {
  limit({ attempts: 1 });
  const log = [];
  const rules = [Report(() => log.push('reported')), Ensure(() => log.push('ensured'))];
  const attempts = Rescue((_error, call) => call.attempts);
  expect(guard(fail, Retry({ attempts: () => 9 }), attempts, ...rules)()).toBe(1);
  expect(log).toEqual(['reported', 'ensured']);
});

test("a cap lowers a rule's figure, and never raises it", async () => {
  useFakeTimers();
  limit({ attempts: 4, delay: 50 });
  expect([await attemptsUnder({ attempts: 2 }), await attemptsUnder({ attempts: 9 })]).toEqual([
    2, 4,
  ]);
  expect([await timeUnder({ delay: 10 }), await timeUnder({ delay: HOUR })]).toEqual([20, 100]);
});

test('a cap on the attempts leaves the waits', async () => {
  useFakeTimers();
  limit({ attempts: 2 });
  expect(await timeUnder({ delay: HOUR })).toBe(HOUR);
});

test('caps nest, the lowest wins, and they may be undone in any order, or twice', async () => {
  const undos = [{ attempts: 2 }, { attempts: 2 }, { attempts: 4 }, {}].map(limit);
  const counts = [];
  for (const index of [0, 0, 1, 3, 2]) {
    undos[index]();
    counts.push(await attemptsUnder({ attempts: 9 }));
  }
  expect(counts).toEqual([2, 2, 4, 4, 9]);
});

test('a cap reaches a call that is under way', async () => {
  const attempt = () => {
    limit({ attempts: 1 });
    fail();
  };
  expect(await attemptsUnder({ attempts: Infinity, delay: HOUR }, attempt)).toBe(1);
});

test('time that was not waited counts against `within`', async () => {
  limit({ delay: 0 });
  expect(await attemptsUnder({ attempts: Infinity, delay: HOUR, within: 3.5 * HOUR })).toBe(4);
});

test('so does the time that a nested call did not wait, also if its error is translated', async () => {
  useFakeTimers();
  const inner = guard(async () => fail(), Retry({ delay: HOUR }));
  const inners = [inner, guard(inner, Rescue({ in: Base, as: Other }))];
  async function counts() {
    const all = inners.map((each) => attemptsUnder({ attempts: 9, within: 5 * HOUR }, each));
    await vi.runAllTimersAsync();
    return Promise.all(all);
  }
  const inProduction = await counts();
  limit({ delay: 0 });
  expect([inProduction, await counts()]).toEqual([
    [4, 4],
    [4, 4],
  ]);
});

test("an earlier call's waits do not count against a later call that throws the same error", async () => {
  limit({ delay: 0 });
  const error = new Base();
  for (const thrown of [error, error, 'text']) {
    const options = { in: anything, attempts: 9, delay: HOUR, within: 2.5 * HOUR };
    expect(await attemptsUnder(options, () => raise(thrown))).toBe(3);
  }
});

test('an endless retry lets the event loop turn', async () => {
  limit({ delay: 0 });
  let isReady = false;
  void sleep(5).then(() => (isReady = true));
  const run = guard(async () => isReady || fail(), Retry({ attempts: Infinity, delay: HOUR }));
  expect(await run()).toBe(true);
});

test('a bad cap is refused', () => {
  for (const [limits, sentence] of [
    [{ attempts: 0 }, '"attempts" of limitRetries() must be a whole number from 1, not 0'],
    [{ delay: -1 }, '"delay" of limitRetries() must be a number of milliseconds from 0, not -1'],
    [{ delays: 0 }, 'limitRetries() has no option "delays"; its options are attempts, delay'],
    [undefined, 'limitRetries() takes an object of options, not undefined'],
  ]) {
    refuses(() => limitRetries(limits), sentence);
  }
});

test('under fake timers a skipped wait ends whether or not they are advanced, and leaves none', async () => {
  useFakeTimers();
  limit({ delay: 0 });
  expect([await attemptsUnder({ delay: HOUR }), await attemptsUnder({ delay: 0 })]).toEqual([3, 3]);
  expect(vi.getTimerCount()).toBe(0);
  const [attempts] = await Promise.all([
    attemptsUnder({ delay: HOUR }),
    vi.advanceTimersByTimeAsync(HOUR),
  ]);
  expect(attempts).toBe(3);
});

test("without a global MessageChannel it uses Node's, and without that a timer", async () => {
  onTestFinished(() => vi.unstubAllGlobals());
  limit({ delay: 0 });
  vi.stubGlobal('MessageChannel', undefined);
  useFakeTimers();
  expect(await attemptsUnder({ delay: HOUR })).toBe(3);
  const modules = vi.spyOn(process, 'getBuiltinModule').mockReturnValue(undefined);
  const attempts = attemptsUnder({ delay: HOUR }).finally(() => modules.mockRestore());
  await vi.runAllTimersAsync();
  expect(await attempts).toBe(3);
});

test('a skipped wait leaves nothing that would keep the process alive', async () => {
  const ports = () => process.getActiveResourcesInfo().filter((type) => type === 'MessagePort');
  const before = ports();
  useFakeTimers();
  limit({ delay: 0 });
  await attemptsUnder({ delay: HOUR });
  await vi.waitFor(() => expect(ports()).toEqual(before));
});
