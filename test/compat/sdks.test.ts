// `rescata/http`, with the real failures of each SDK.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { runAside } from '../package/commands.js';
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
