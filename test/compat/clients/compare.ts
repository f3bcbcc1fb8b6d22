import { setTimeout } from 'node:timers/promises';
import { applyRules, Ensure, guard, Report, Rescue, Retry } from 'rescata';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { unhandledRejections } from '../../node/rejections.js';
import { settled, summaryOf } from './uses.js';

class NeverThrown extends Error {}

/** Longer than a caller takes to cancel after an answer, and shorter than we then watch the server. */
const DELAY = 200;

/** All kinds of rule in two scopes, none of which matches anything. */
export function underIdleRules(method) {
  const rules = [
    Retry({ in: NeverThrown }),
    Report({ in: NeverThrown, with() {} }),
    Rescue({ in: NeverThrown, with() {} }),
    Ensure(() => {}),
  ];
  class Service {}
  Service.prototype.run = guard(method, ...rules);
  applyRules(Service, ...rules);
  return (...args) => new Service().run(...args);
}

/**
 * `connect(server)` gives a client's `method`, which is not async, the `uses` of its result, and a
 * `close` if it needs one. Each use is tried bare, and is held to that under rules.
 */
export function describeClient(name, startServer, connect, uses) {
  describe(name, () => {
    let server, client;
    beforeAll(async () => {
      server = await startServer();
      client = await connect(server);
    });
    afterAll(async () => {
      await client.close?.();
      await server.close();
    });

    async function observe(use, method, failures, watchTime = 0) {
      await server.reset(failures);
      let outcome;
      const strays = await unhandledRejections(async () => {
        outcome = await settled(() => use(method, server, client));
        await setTimeout(watchTime);
      });
      const rows = await server.rows();
      return { outcome, strays: strays.map(summaryOf), rows, log: [...server.log] };
    }

    test.for(Object.entries(uses))('%s', async ([title, use]) => {
      const bare = {};
      for (const failures of [0, 1]) {
        bare[failures] = await observe(use, client.method, failures);
        expect(await observe(use, underIdleRules(client.method), failures)).toEqual(bare[failures]);
      }
      if (!/cancel|throw/.test(title)) expect(bare[0].outcome).not.toHaveProperty('error');
      if (use.leaves) expect(bare[0].rows).toEqual(use.leaves);
      const retrying = guard(client.method, Retry({ attempts: 2, delay: DELAY }));

      if (use.isDoomed) {
        const { outcome, rows, strays } = await observe(use, retrying, 1);
        expect([Object.keys(outcome), rows, strays]).toEqual([['error'], bare[1].rows, []]);
        return;
      }

      // Either the failed work is repeated exactly, and all else is as if it had not failed, or
      // nothing at all differs from the bare method.
      const repeated = { ...bare[0], log: [bare[1].log[0], ...bare[0].log] };
      expect(await observe(use, retrying, 1, DELAY + 30)).toEqual(
        use.isRetried ? repeated : bare[1],
      );
      if (!use.isRetried) return;

      // When the attempts run out, the caller gets the server's own error.
      const [given, real] = [await observe(use, retrying, 9), await observe(use, client.method, 9)];
      expect({ ...given, log: new Set(given.log) }).toEqual({ ...real, log: new Set(real.log) });
    });
  });
}
