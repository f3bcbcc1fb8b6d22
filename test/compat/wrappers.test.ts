// Other libraries' wrappers, written over a method of a view.
import lodash from 'lodash';
import { guard, Rescue, Retry } from 'rescata';
import sinon from 'sinon';
import { expect, test } from 'vitest';
import { fail, rescued, thrownBy } from '../behaviour/probes.js';

test("lodash's `memoize` has the rules inside it, so it remembers the result of a retry", async () => {
  let attempts = 0;
  const api = guard({ load: async () => (++attempts < 3 ? fail() : 'loaded') }, Retry());
  api.load = lodash.memoize(api.load);
  expect([await api.load(), await api.load(), attempts]).toEqual(['loaded', 'loaded', 3]);
});

test("lodash's `debounce` has the rules inside it, though it calls later", () => {
  const api = guard({ load: fail }, Rescue(rescued));
  const debounced = lodash.debounce(api.load, 60_000);
  api.load = debounced;
  api.load();
  expect(debounced.flush()).toBe('rescued');
});

test("Sinon's spy, and a stub that calls through, leave the attempts as they were", () => {
  let attempts;
  class Client {
    get() {
      attempts++;
      fail();
    }
  }
  const object = new Client();
  const view = guard(object, Retry());
  const attemptsOf = (target) => {
    attempts = 0;
    thrownBy(() => target.get());
    return attempts;
  };
  for (const install of [sinon.spy, (...args) => sinon.stub(...args).callThrough()]) {
    const double = install(view, 'get');
    expect(attemptsOf(view)).toBe(3);
    double.restore();
    expect([attemptsOf(view), attemptsOf(object)]).toEqual([3, 1]);
  }
});

test("Sinon refuses a view's method that is the object's own, and can spy on the object", () => {
  const viewOf = (object) => guard(object, Retry());
  expect(() => sinon.spy(viewOf({ get: fail }), 'get')).toThrow('Attempted to wrap');
  const object = { get: fail };
  const spy = sinon.spy(object, 'get');
  thrownBy(() => viewOf(object).get());
  expect(spy.callCount).toBe(3);
});
