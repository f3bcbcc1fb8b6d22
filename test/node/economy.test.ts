// Work that must not be done. The benchmark shows what it would cost.
import { AsyncLocalStorage } from 'node:async_hooks';
import { applyRules, causedBy, Ensure, guard, lazy, Report, Rescue, Retry } from 'rescata';
import { afterEach, expect, test, vi } from 'vitest';
import { Base, fail, Other, raise, rescued, sleep, Sub } from '../behaviour/probes.js';

afterEach(() => vi.restoreAllMocks());

test('a call that succeeds enters no step, under Retry, Report, Rescue and one named ensurer', async () => {
  const receiver = { close() {} };
  const rules = [Retry(), Report(fail), Rescue(fail)];
  const methods = [() => 1, async () => 1].flatMap((body) => [
    guard(body, Rescue(fail)),
    guard(body, ...rules),
    guard(body, ...rules, Ensure('close')),
  ]);
  // The steps are generators.
  const generators = Object.getPrototypeOf(function* () {}).prototype;
  const next = vi.spyOn(generators, 'next');
  const results = await Promise.all(methods.map((method) => method.call(receiver)));
  const count = next.mock.calls.length;
  expect([results, count]).toEqual([Array(6).fill(1), 0]);
});

test("an async call's result is handed on by the engine, unless a rule needs it", () => {
  const run = guard(async () => 1, Rescue(fail));
  // Vitest's own spy would call `then` on what it records.
  const { then } = Promise.prototype;
  const calls = [];
  Promise.prototype.then = function (...handlers) {
    calls.push(handlers);
    return then.apply(this, handlers);
  };
  run();
  Promise.prototype.then = then;
  expect(calls).toEqual([[undefined, expect.any(Function)]]);
});

test('clauses are sorted once, and a `lazy` is asked until it has its class', () => {
  const getClass = vi.fn(() => Other);
  const run = guard(raise, Rescue({ in: [causedBy(lazy(getClass)), Base, Sub], with: rescued }));
  run(new Base());
  const compare = vi.spyOn(Object.prototype, 'isPrototypeOf');
  run(new Base());
  const count = compare.mock.calls.length;
  expect([count, getClass.mock.calls.length]).toEqual([0, 1]);
});

test('a class-wide signal or generator needs no async context', () => {
  const run = vi.spyOn(AsyncLocalStorage.prototype, 'run');
  @Retry({ signal: new AbortController().signal })
  @Rescue(rescued)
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
  const run = vi.spyOn(AsyncLocalStorage.prototype, 'run');
  const remembered = {};
  class Service {
    query(work) {
      return {
        then: (...handlers) =>
          sleep()
            .then(work)
            .then(...handlers),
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
    const query = new Service().query(work);
    await query;
    await query;
    expect(run.mock.contexts[0].enabled).not.toBe(true);
    expect(await new Service().outer()).toBe('outer');
  }
});

