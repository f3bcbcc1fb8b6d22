import { expect, test } from 'vitest';
import { runInWorkerd } from './workerd.js';

/** What a class rule with these options comes to in Cloudflare's own runtime. */
function resultIn(date, flags, options) {
  const contents = `
    import { applyRules, Rescue } from 'rescata';
    class Service {
      async outer() { await null; return [this.inner()]; }
      inner() { throw new Error(); }
    }
    async function run() {
      applyRules(Service, Rescue({ ${options}, with: (error, call) => call.name }));
      return new Service().outer();
    }
    export default { test: async () => console.log('result:', typeof WeakRef, await run().catch(String)) };`;
  return runInWorkerd('workers', contents, date, flags);
}

test('class rules work at a compatibility date that has no WeakRef', async () => {
  expect(await resultIn('2024-01-01', [], "only: 'outer'")).toBe('undefined outer');
});

test('`outermost` works with `nodejs_compat`, and is refused without', async () => {
  expect(await resultIn('2025-10-01', ['nodejs_compat'], 'outermost: true')).toBe('function outer');
  expect(await resultIn('2025-10-01', [], 'outermost: true')).toContain('needs AsyncLocalStorage');
});

test('a retry whose waits are skipped lets timers run, at a date that has MessageChannel', async () => {
  const contents = `
    import { guard, limitRetries, Retry } from 'rescata';
    export default { async test() {
      limitRetries({ delay: 0 });
      let isReady = false;
      setTimeout(() => (isReady = true), 5);
      const poll = guard(async () => isReady || JSON.parse('{'), Retry({ attempts: 100_000, delay: 1000 }));
      console.log('result:', typeof MessageChannel, await poll().catch(() => 'starved'));
    } };`;
  expect(await runInWorkerd('workers', contents, '2025-08-15')).toBe('function true');
});

test('a cap from a request that then ends reaches the wait of another', async () => {
  const contents = `
    import { guard, limitRetries, Rescue, Retry } from 'rescata';
    const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
    let isWaiting = false;
    const load = guard(
      async () => JSON.parse('{'),
      Retry({ delay: 3_600_000, report: () => (isWaiting = true) }),
      Rescue((error, call) => call.attempts),
    );
    async function cap() {
      while (!isWaiting) await sleep(1);
      limitRetries({ delay: 50 });
      return 'capped';
    }
    export default {
      async fetch({ url }) {
        if (url.endsWith('cap')) return new Response(await cap());
        return new Response(await Promise.race([load(), sleep(10_000).then(() => 'still waiting')]));
      },
      async test(controller, env) {
        const get = async (path) => (await env.self.fetch('http://localhost/' + path)).text();
        console.log('result:', ...(await Promise.all(['load', 'cap'].map(get))));
      },
    };`;
  expect(await runInWorkerd('workers', contents, '2025-08-15')).toBe('3 capped');
});
