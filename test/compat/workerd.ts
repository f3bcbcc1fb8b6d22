import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { runAside, writeFiles } from '../package/commands.js';
import { modules, output } from './setup.js';

/**
 * Runs a worker's `test` handler in Cloudflare's own runtime, and returns what it prints after
 * `result:`. The worker can fetch from loopback and nowhere else, and from itself as `env.self`.
 */
export async function runInWorkerd(name, contents, date, flags = []) {
  const folder = writeFiles(join(output, name), {
    'config.capnp': `
      using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (services = [
        (name = "internet", network = (allow = ["local"], tlsOptions = (trustBrowserCas = true))),
        (name = "main", worker = (
          modules = [(name = "worker.js", esModule = embed "worker.js")],
          bindings = [(name = "self", service = "main")],
          compatibilityDate = "${date}",
          compatibilityFlags = ${JSON.stringify(flags)},
        )),
      ]);`,
  });
  const outfile = join(folder, 'worker.js');
  buildSync({ stdin: { contents, resolveDir: folder }, bundle: true, format: 'esm', outfile });
  const { stdout, stderr } = await runAside(
    folder,
    join(modules, '.bin/workerd'),
    'test',
    'config.capnp',
  );
  return /result: (.*)/.exec(stdout + stderr)?.[1] ?? stderr;
}
