// Values from another realm, and a second copy of the library.
import { types } from 'node:util';
import { runInNewContext } from 'node:vm';
import { causedBy, Ensure, guard, Rescue } from 'rescata';
import { expect, test, vi } from 'vitest';
import { Base, raise, sleep, takes } from '../behaviour/probes.js';

test("built-in classes match their twins from other realms, and those twins' subclasses", () => {
  expect(takes({ in: TypeError }, runInNewContext('new TypeError()'))).toBe(true);
  expect(takes({ in: TypeError }, runInNewContext('new (class extends TypeError {})()'))).toBe(
    true,
  );
  expect(takes({}, runInNewContext('new RangeError()'))).toBe(true);
  expect(takes({ in: TypeError }, runInNewContext('new RangeError()'))).toBe(false);
  expect(
    takes({ in: causedBy(URIError) }, runInNewContext('new AggregateError([new URIError()])')),
  ).toBe(true);
});

test('matchers, options and handlers may come from another realm', () => {
  const options = runInNewContext(
    '({ in: [class extends Error {}, { message: /far/ }], with() { return "rescued"; } })',
  );
  expect(guard(raise, Rescue(options))(new Error('far'))).toBe('rescued');
});

test('a promise from another realm is followed at once, and stays a real promise', async () => {
  const ensurer = vi.fn();
  const promise = guard(
    () => runInNewContext('Promise.reject(new Error())'),
    Rescue(() => 'rescued'),
    Ensure(ensurer),
  )();
  await sleep();
  expect([ensurer.mock.calls.length, types.isPromise(promise), await promise]).toEqual([
    1,
    true,
    'rescued',
  ]);
});

test('a second copy of the library shares its listeners with the first', async () => {
  vi.resetModules();
  const copy = await import('rescata');
  const listener = vi.fn();
  const unsubscribe = copy.subscribe('rescued', listener);
  guard(
    raise,
    Rescue(() => {}),
  )(new Base());
  unsubscribe();
  expect([copy.guard === guard, listener.mock.calls.length]).toEqual([false, 1]);
});
