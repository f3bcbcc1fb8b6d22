// What the garbage collector must be able to take.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { applyRules, guard, limitRetries, Report, Rescue, Retry } from 'rescata';
import { wholeStream } from 'rescata/http';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Base, raise, sleep } from '../behaviour/probes.js';

/** On a busy machine the engine may hold an object through a single collection. */
function collectUntil(check) {
  setFlagsFromString('--expose-gc');
  return vi.waitFor(async () => {
    await sleep();
    runInNewContext('gc')();
    check();
  }, 10_000);
}

test('dropped classes, instances and errors are collected, and their parent carries on', async () => {
  @Report(() => {})
  class Parent {}
  const dropped = (() => {
    @Rescue('recover')
    class Child extends Parent {
      @Report(() => {})
      @Retry()
      run(error) {
        raise(error);
      }
      recover() {}
    }
    const [child, error] = [new Child(), new Base()];
    child.run(error);
    return [Child, child, error].map((value) => new WeakRef(value));
  })();
  await collectUntil(() => expect(dropped.filter((weak) => weak.deref())).toHaveLength(0));
  expect(applyRules(Parent, Retry())).not.toThrow();
});

test('promises that were made under `outermost`, and are kept, do not keep their objects', async () => {
  const cache = [];
  class Session {
    async load() {
      cache.push(Promise.resolve());
    }
  }
  applyRules(Session, Rescue({ outermost: true, with() {} }));
  async function use() {
    const session = new Session();
    await session.load();
    return new WeakRef(session);
  }
  const references = await Promise.all(Array.from({ length: 1000 }, use));
  await collectUntil(() => {
    expect([cache.length, references.filter((weak) => weak.deref()).length]).toEqual([1000, 0]);
  });
});

test('a wait keeps nothing once it has ended or lost its timer, and a live one still hears of a cap', async () => {
  const run = guard(
    async () => raise(new Base()),
    Retry({ attempts: 2, delay: (_error, call) => call.args[1] }),
    Rescue(() => 'rescued'),
  );
  function start(delay) {
    const argument = {};
    return { result: run(argument, delay), argument: new WeakRef(argument) };
  }
  const live = start(3_600_000);
  const ended = start(1);
  await ended.result;
  vi.useFakeTimers();
  const dropped = start(3_600_000);
  await vi.advanceTimersByTimeAsync(0);
  vi.clearAllTimers().useRealTimers();

  await collectUntil(() =>
    expect([ended, dropped].filter(({ argument }) => argument.deref())).toEqual([]),
  );
  onTestFinished(limitRetries({ attempts: 1 }));
  expect(await live.result).toBe('rescued');
});

test('a view keeps only the latest of the functions that have replaced each other on it', async () => {
  const view = guard({ listener() {} }, Retry());
  const written = Array.from({ length: 100 }, () => {
    const listener = () => {};
    view.listener = listener;
    view.listener();
    return new WeakRef(listener);
  });
  await collectUntil(() => expect(written.filter((weak) => weak.deref()).length).toBeLessThan(3));
  expect(view.listener()).toBeUndefined();
});

test('waits keep nothing of the caps that have come and gone', async () => {
  const run = guard(
    async () => raise(new Base()),
    Retry({ delay: 3_600_000 }),
    Rescue(() => {}),
  );
  const calls = Array.from({ length: 200 }, () => run());
  let before;
  await collectUntil(() => (before = process.memoryUsage().heapUsed));
  for (let count = 0; count < 1000; count++) {
    limitRetries({ attempts: 2 })();
    await null;
  }
  // Even 50 bytes for each cap and wait would be more.
  await collectUntil(() => expect(process.memoryUsage().heapUsed - before).toBeLessThan(1e7));
  onTestFinished(limitRetries({ attempts: 1 }));
  await Promise.all(calls);
});

test('`wholeStream` lets go of the items that have been read, while the stream is still open', async () => {
  const given = [];
  async function* items() {
    for (;;) yield given[given.push(new WeakRef({})) - 1].deref();
  }
  const stream = wholeStream(items, { idle: 60_000, signal: new AbortController().signal });
  for (let count = 0; count < 100; count++) await stream.next();
  // A paused generator may hold a few of its values.
  await collectUntil(() => expect(given.filter((weak) => weak.deref()).length).toBeLessThan(10));
  expect((await stream.next()).done).toBe(false);
  await stream.return();
});
