// The manual says that `outermost` guesses wrongly here, and that `only` and `guard` do not.
import { setTimeout } from 'node:timers/promises';
import DataLoader from 'dataloader';
import PQueue from 'p-queue';
import { applyRules, guard, Rescue } from 'rescata';
import { expect, test } from 'vitest';

/** Each gives a way to run a callback, in a queue or a batch that somebody else has started. */
const schedulers = {
  'p-queue'() {
    const queue = new PQueue({ concurrency: 1 });
    void queue.add(() => setTimeout(5));
    return (callback) => queue.add(callback);
  },
  DataLoader() {
    const loader = new DataLoader(async (callbacks) => callbacks.map((callback) => callback()));
    loader.load(() => {}).catch(() => {});
    return (callback) => loader.load(callback);
  },
};

test.for(Object.keys(schedulers))('a helper that is called back by %s', async (name) => {
  const define = () =>
    class {
      async total(schedule) {
        return `total of ${await schedule(() => this.price())}`;
      }
      price() {
        throw new Error();
      }
    };
  const rescuer = { with: () => 'nothing' };
  const [Guessing, Naming] = [define(), define()];
  applyRules(Guessing, Rescue({ ...rescuer, outermost: true }));
  applyRules(Naming, Rescue({ ...rescuer, only: 'total' }));
  const results = [];
  for (const service of [new Guessing(), new Naming(), guard(new (define())(), Rescue(rescuer))]) {
    results.push(await service.total(schedulers[name]()));
  }
  expect(results).toEqual(['total of nothing', 'nothing', 'nothing']);
});
