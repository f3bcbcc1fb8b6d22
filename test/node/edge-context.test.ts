import { AsyncLocalStorage } from 'node:async_hooks';
import { applyRules, Rescue } from 'rescata';
import { expect, test } from 'vitest';
import { fail } from '../behaviour/probes.js';

test('`outermost` works where AsyncLocalStorage is only a global, as in an edge runtime', async () => {
  delete process.getBuiltinModule;
  globalThis.AsyncLocalStorage = AsyncLocalStorage;
  class Service {
    async outer() {
      await null;
      return [this.inner()];
    }
    inner() {
      fail();
    }
  }
  applyRules(Service, Rescue({ outermost: true, with: (_error, call) => call.name }));
  expect(await new Service().outer()).toBe('outer');
});
