import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { attempt, writeFiles } from '../package/commands.js';
import { modules, output } from './setup.js';

/** What a class rule with these options comes to in Cloudflare's own runtime. */
function resultIn(date, flags, options) {
  const folder = writeFiles(join(output, 'workers'), {
    'config.capnp': `
      using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (services = [(name = "main", worker = (
        modules = [(name = "worker.js", esModule = embed "worker.js")],
        compatibilityDate = "${date}",
        compatibilityFlags = ${JSON.stringify(flags)},
      ))]);`,
  });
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
  const outfile = join(folder, 'worker.js');
  buildSync({ stdin: { contents, resolveDir: folder }, bundle: true, format: 'esm', outfile });
  const { stdout, stderr } = attempt(folder, join(modules, '.bin/workerd'), 'test', 'config.capnp');
  return /result: (.*)/.exec(stdout + stderr)?.[1] ?? stderr;
}

test('class rules work at a compatibility date that has no WeakRef', () => {
  expect(resultIn('2024-01-01', [], "only: 'outer'")).toBe('undefined outer');
});

test('`outermost` works with `nodejs_compat`, and is refused without', () => {
  expect(resultIn('2025-10-01', ['nodejs_compat'], 'outermost: true')).toBe('function outer');
  expect(resultIn('2025-10-01', [], 'outermost: true')).toContain('needs AsyncLocalStorage');
});
