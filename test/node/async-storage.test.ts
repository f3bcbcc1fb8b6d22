import { AsyncLocalStorage } from 'node:async_hooks';
import { types } from 'node:util';
import { Ensure, guard, Report, Rescue, Retry } from 'rescata';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Base, Other, rejectionOf, sleep } from '../behaviour/probes.js';

test('async context is kept, and its marks do not count as extra members', async () => {
  const storage = new AsyncLocalStorage();
  const run = guard(
    () => Promise.reject(new Base()),
    Retry({ delay: 1 }),
    Rescue(() => storage.getStore()),
  );
  const promise = storage.run('request', run);
  expect([types.isPromise(promise), await promise]).toEqual([true, 'request']);
  storage.disable();
});

test('async context is on only while a class handler or an `outermost` call is under way', async () => {
  const run = vi.spyOn(AsyncLocalStorage.prototype, 'run');
  onTestFinished(() => run.mockRestore());
  @Retry({ when: () => true, delay: false })
  @Rescue({ in: Other, with: () => sleep() })
  class Service {
    @Report(() => {})
    @Ensure(async () => {})
    async run(error) {
      throw error;
    }
  }
  await rejectionOf(new Service().run(new Base()));
  expect(run).not.toHaveBeenCalled();

  const rescuing = new Service().run(new Other());
  while (run.mock.calls.length === 0) await null;
  const [storage] = run.mock.contexts;
  expect(storage.getStore()).toBeUndefined();
  const whileRescuing = storage.enabled;
  await rescuing;
  // From Node 24 a storage is never turned off, and has no such flag.
  if ('enabled' in storage) expect([whileRescuing, storage.enabled]).toEqual([true, false]);
});
