// `rescata/http`, with the real failures of each SDK.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { runAside, writeFiles } from '../package/commands.js';
import { bun, deno } from './bun-and-deno.js';
import { expectGrid, TIMEOUT_AS_CANCELLATION } from './http/expect-grid.js';
import { failingServers } from './http/failing-servers.js';
import { node24 } from './node-24.js';
import { output } from './setup.js';

const folder = fileURLToPath(new URL('http', import.meta.url));

/** Octokit returns what it has of a body, whatever has ended it. */
const UNFINISHED_BODIES = [
  'body cut',
  "connection's last body cut",
  'chunks cut',
  'body reset',
  "signal's timeout in the body",
  'cancelled in the body',
];

/** Where an SDK drops the status or the reason, and the verdict that is then allowed. */
const LIMITS = [
  [/^(OpenAI|Anthropic|Groq|node-fetch)/, TIMEOUT_AS_CANCELLATION],
  [/^S3/, { 'cancelled in the body': 'network' }],
  [/^Stripe/, { "a gateway's 522": 'neither' }],
  [/^Octokit/, Object.fromEntries(UNFINISHED_BODIES.map((name) => [name, 'no failure']))],
];

const limitsOf = (sdk) => LIMITS.find(([names]) => names.test(sdk))?.[1] ?? {};

test.for([
  ['this Node', () => process.execPath],
  ['Node 24, with the releases that need it', node24, 'latest'],
])('the SDKs on %s', async ([, node, ...flags]) => {
  const servers = JSON.stringify(await failingServers());
  expectGrid((await runAside(folder, node(), 'on-sdks.js', servers, ...flags)).stdout, limitsOf);
});

test('the SDKs with their own retries on', async () => {
  const servers = JSON.stringify(await failingServers());
  const { stdout } = await runAside(folder, process.execPath, 'on-sdks.js', servers, 'retrying');
  // Slack then tells of a rate limit only in a message.
  expectGrid(stdout, (sdk) => ({
    ...limitsOf(sdk),
    ...(/^Slack/.test(sdk) && { 429: 'neither' }),
  }));
});

const OVER_FETCH = [
  'OpenAI',
  'Anthropic',
  'AI SDK 6',
  'Octokit',
  'Stripe over fetch',
  'Slack',
  'ofetch',
];

test.for([
  ['Bun', bun()],
  ['Deno', deno('--allow-net=127.0.0.1', '--allow-env', '--allow-read', '--allow-sys')],
])("the SDKs that use the runtime's `fetch`, in %s", async ([runtime, command]) => {
  const main = `
    import { printSdkGrids } from ${JSON.stringify(join(folder, 'sdk-grid.js'))};
    import { sdks } from ${JSON.stringify(join(folder, 'sdks.js'))};
    const chosen = ${JSON.stringify(OVER_FETCH)}.map((name) => [name, sdks[name]]);
    await printSdkGrids(Object.fromEntries(chosen), ${JSON.stringify(await failingServers())});`;
  const cwd = writeFiles(join(output, `sdks-${runtime}`), { 'main.js': main });
  expectGrid((await runAside(cwd, ...command)).stdout, limitsOf);
});

test('the SDKs that Stainless generates, in a minified bundle', async () => {
  const contents = `
    import OpenAI from 'openai';
    import { printSdkGrids } from './sdk-grid.js';
    import { stainlessClients } from './stainless.js';
    console.error('class:', OpenAI.APIConnectionError.name);
    await printSdkGrids(stainlessClients, ${JSON.stringify(await failingServers())});`;
  const outfile = join(output, 'stainless.mjs');
  const stdin = { contents, resolveDir: folder };
  buildSync({ stdin, bundle: true, minify: true, format: 'esm', platform: 'node', outfile });
  const { stdout, stderr } = await runAside(output, process.execPath, outfile);
  expect(stderr).toMatch(/^class: .{1,3}$/m);
  expectGrid(stdout, limitsOf);
});
