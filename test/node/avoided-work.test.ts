// Work that must not be done. The benchmark shows what it would cost.
import { AsyncLocalStorage, AsyncResource } from 'node:async_hooks';
import { applyRules, causedBy, guard, lazy, Rescue, Retry } from 'rescata';
import { afterEach, expect, test, vi } from 'vitest';
import { Base, fail, Other, raise, rescued, sleep, Sub, thrownBy } from '../behaviour/probes.js';

afterEach(() => vi.restoreAllMocks());

test('a `lazy` is asked only until it has its class', () => {
  const getClass = vi.fn(() => Other);
  const run = guard(raise, Rescue({ in: [causedBy(lazy(getClass)), Base, Sub], with: rescued }));
  run(new Base());
  run(new Base());
  expect(getClass).toHaveBeenCalledTimes(1);
});

test('a class-wide signal or generator needs no async context', () => {
  const run = vi.spyOn(AsyncLocalStorage.prototype, 'run');
  @Retry({ helpers: true, signal: new AbortController().signal })
  @Rescue({ helpers: true, with: rescued })
  class Service {
    one() {
      return 1;
    }
    *each() {
      yield this.one();
    }
  }
  expect([[...new Service().each()], run.mock.calls]).toEqual([[1], []]);
});

test('each await of a lazy thenable closes its frame exactly once', async () => {
  const remembered = {};
  let callAfterwards;
  class Service {
    query(work) {
      return {
        then: (...handlers) => {
          callAfterwards = AsyncResource.bind(() => this.inner());
          return sleep()
            .then(work)
            .then(...handlers);
        },
      };
    }
    outer() {
      return sleep().then(() => [this.inner()]);
    }
    inner() {
      fail();
    }
  }
  applyRules(Service, Rescue({ outermost: true, with: (_error, call) => call.name }));
  for (const work of [() => remembered, () => ({})]) {
    const service = new Service();
    const query = service.query(work);
    for (let count = 0; count < 2; count++) {
      await query;
      // A frame left open would make this call nested. One closed twice would hide the next.
      expect([callAfterwards(), await service.outer()]).toEqual(['inner', 'outer']);
    }
  }
});

test('a loop of sync calls turns async context off once, when its caller yields', async () => {
  const disable = vi.spyOn(AsyncLocalStorage.prototype, 'disable');
  class Service {
    run() {
      fail();
    }
  }
  applyRules(Service, Rescue(rescued));
  for (const loops of [1, 2]) {
    for (let count = 0; count < 9; count++) new Service().run();
    await sleep();
    // Node 24 has no need of it.
    expect(disable).toHaveBeenCalledTimes('enabled' in new AsyncLocalStorage() ? loops : 0);
  }
});

test('`as` lists no keys of a long array, and for a class does not search the error at all', () => {
  const traps = { ownKeys: vi.fn(Reflect.ownKeys) };
  function listingsFor(as, data) {
    traps.ownKeys.mockClear();
    const error = Object.assign(new Base(), { response: { data: new Proxy(data, traps) } });
    expect(thrownBy(() => guard(raise, Rescue({ as }))(error)).cause === error).toBe(true);
    return traps.ownKeys.mock.calls.length;
  }
  const make = () => new Other();
  expect(listingsFor(make, Array(1_000_000).fill(0))).toBe(0);
  expect([listingsFor(make, [0]), listingsFor(Other, [0])]).toEqual([1, 0]);
});
