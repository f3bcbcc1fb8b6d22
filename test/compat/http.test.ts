// `rescata/http`, with the real failures of each client and runtime.
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { test } from 'vitest';
import { serve } from '../node/loopback.js';
import { runAside, writeFiles } from '../package/commands.js';
import { bun, deno } from './bun-and-deno.js';
import { chromiumPage } from './chromium.js';
import { openInFirefox } from './firefox.js';
import { expectGrid, sometimes, TIMEOUT_AS_CANCELLATION } from './http/expect-grid.js';
import { failingServers } from './http/failing-servers.js';
import { node24 } from './node-24.js';
import { output } from './setup.js';
import { runInWorkerd } from './workerd.js';

const folder = fileURLToPath(new URL('http', import.meta.url));

test.for([
  ['this Node', () => process.execPath, 'got', 'ky'],
  ['Node 24, with later releases of got and ky', node24, 'got-16', 'ky-2'],
])('the clients on %s', async ([, node, ...packages]) => {
  const servers = JSON.stringify(await failingServers());
  const { stdout } = await runAside(
    folder,
    node(),
    '--expose-gc',
    'on-node.js',
    servers,
    ...packages,
  );
  expectGrid(stdout, (client) =>
    client === 'node:http' ? { 'cancelled in the body': 'network' } : {},
  );
});

test.for([
  ['this Node', () => process.execPath, 'undici'],
  ['Node 24', node24, 'undici-8'],
])('HTTP/2, a proxy and a keep-alive agent on %s', async ([, node, undici]) => {
  const servers = JSON.stringify(await failingServers());
  const { stdout } = await runAside(folder, node(), 'on-transports.js', servers, undici);
  expectGrid(stdout, undefined, 0);
});

/** A module whose `results` are those of the runtime's own `fetch`. */
const withFetch = (servers) => `
  import { failuresAt, getByFetch, ofFetch, runGrid } from ${JSON.stringify(join(folder, 'grid.js'))};
  const client = { has: [...ofFetch, 'resolver'], get: getByFetch };
  const results = async () => JSON.stringify({ fetch: await runGrid(client, failuresAt(${JSON.stringify(servers)})) });`;

/** It takes a lost handshake for a bad certificate, and a server without TLS for a refusal. */
const HANDSHAKES_IN_OLD_BUN = {
  'closed in the TLS handshake': 'neither',
  'reset in the TLS handshake': sometimes('neither'),
  'TLS to a plain server': 'network',
};

test.for([
  ['bun', bun(), {}],
  ['bun-1.3', bun('bun-1.3'), HANDSHAKES_IN_OLD_BUN],
  ['deno', deno('--allow-net'), {}],
])('`fetch` in %s', async ([runtime, command, limits]) => {
  const main = `${withFetch(await failingServers())} console.log(await results()); process.exit();`;
  const cwd = writeFiles(join(output, `http-${runtime}`), { 'main.js': main });
  expectGrid((await runAside(cwd, ...command)).stdout, () => limits);
});

test('`fetch` in workerd', async () => {
  const contents = `${withFetch(await failingServers())}
    export default { test: async () => console.log('result:', await results()) };`;
  expectGrid(await runInWorkerd('http-workerd', contents, '2025-10-01'));
});

async function resultsInBrowser(open) {
  const entryPoints = [join(folder, 'in-browser.js')];
  const [script] = buildSync({
    entryPoints,
    bundle: true,
    format: 'esm',
    write: false,
  }).outputFiles;
  const files = {
    '/': ['text/html', '<meta charset="utf-8"><script type="module" src="main.js"></script>'],
    '/main.js': ['text/javascript', script.text],
    '/servers': ['application/json', JSON.stringify(await failingServers())],
  };
  let post;
  const posted = new Promise((resolve) => (post = resolve));
  const origin = await serve(async (request, response) => {
    if (request.url === '/results') post(await text(request));
    const [type, body] = files[request.url] ?? [];
    response.writeHead(type ? 200 : 404, type && { 'content-type': type }).end(body);
  });
  await open(`${origin}/`);
  return posted;
}

/** A browser tells a page no more of these than of a refusal. */
const HIDDEN_FROM_PAGES = {
  'no CORS header': 'network',
  'untrusted certificate': 'network',
  'TLS to a plain server': 'network',
  'redirect loop': 'network',
};

const inBrowser = (limits) => (client) => ({
  ...HIDDEN_FROM_PAGES,
  ...limits,
  ...(client === 'whatwg-fetch' && TIMEOUT_AS_CANCELLATION),
});

test('the clients in Chromium', async () => {
  const results = await resultsInBrowser(async (url) => (await chromiumPage()).goto(url));
  expectGrid(results, inBrowser({ 'bad gzip': 'network' }));
});

test('the clients in Firefox', async () => {
  const results = await resultsInBrowser(openInFirefox);
  // For these it may throw the `AbortError` of a cancellation.
  const asCancelled = {
    'body reset': sometimes('neither'),
    "signal's timeout in the body": sometimes('neither'),
  };
  expectGrid(results, inBrowser(asCancelled));
});
