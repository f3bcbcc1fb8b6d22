// What the garbage collector must be able to take.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { applyRules, Report, Rescue, Retry } from 'rescata';
import { expect, test, vi } from 'vitest';
import { Base, raise, sleep } from '../behaviour/probes.js';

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
  setFlagsFromString('--expose-gc');
  await vi.waitFor(async () => {
    await sleep();
    runInNewContext('gc')();
    expect(dropped.filter((weak) => weak.deref())).toHaveLength(0);
  }, 10_000);
  expect(applyRules(Parent, Retry())).not.toThrow();
});

test('promises that were made under `outermost`, and are kept, do not keep their objects', async () => {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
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
  // On a busy machine the engine may hold one of them through a single collection.
  await vi.waitFor(async () => {
    await sleep();
    collect();
    expect([cache.length, references.filter((weak) => weak.deref()).length]).toEqual([1000, 0]);
  }, 5_000);
});
