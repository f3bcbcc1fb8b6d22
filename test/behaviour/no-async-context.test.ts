// For a runtime without AsyncLocalStorage: a browser, or Node before 20.16.
import { assert } from 'chai';
import { applyRules, Ensure, guard, Rescue, Retry } from 'rescata';
import { test } from 'vitest';
import { endsOf, fail, refuses, rescued, sleep } from './probes.js';

delete globalThis.process?.getBuiltinModule;

test('`outermost` is refused, and guard does its work', () => {
  const rule = Rescue({ outermost: true, with: rescued });
  class Service {
    outer() {
      return [this.inner()];
    }
    inner() {
      fail();
    }
  }
  refuses(
    () => applyRules(Service, Rescue(rescued), rule),
    'Service: "outermost" needs AsyncLocalStorage, which this runtime lacks: name the methods in "only", or use guard(instance, …rules)',
  );
  assert.strictEqual(guard(new Service(), rule).outer(), 'rescued');
});

test("a handler's calls are skipped up to its first await", async () => {
  const ensured = [];
  class Service {
    async run() {}
    early() {}
    late() {}
  }
  applyRules(
    Service,
    Ensure(async (self, call) => {
      ensured.push(call.name);
      if (call.name !== 'run') return;
      self.early();
      await sleep();
      self.late();
    }),
  );
  await new Service().run();
  assert.deepEqual(ensured, ['run', 'late']);
});

test('where a proxy cannot be told, it is searched for streams as any other object is', async () => {
  const argument = new Proxy({ ids: [1].values() }, {});
  assert.deepEqual(await endsOf(() => guard(fail, Retry())(argument)), ['spent']);
});
