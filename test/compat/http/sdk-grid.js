import dns from 'node:dns';
import { failuresAt, runGrid } from './grid.js';

/** Keeps an SDK on loopback: it finds no proxy, and cannot look up its own default host. */
export function keepOnLoopback() {
  for (const name of Object.keys(process.env)) {
    if (/_proxy$/i.test(name)) delete process.env[name];
  }
  process.env.AWS_EC2_METADATA_DISABLED = 'true';
  const { lookup } = dns;
  dns.lookup = (name, ...rest) => {
    if (name !== '127.0.0.1') throw new Error(`An SDK has asked for ${name}`);
    return lookup(name, ...rest);
  };
}

/**
 * Prints the grid of each SDK, and ends the process. `settings` names those of each SDK's settings
 * to use: `noRetries`, or `shortWaits`, under which it retries as often as by default.
 */
export async function printSdkGrids(sdks, servers, settings = 'noRetries') {
  keepOnLoopback();
  // An SDK might answer a bad URL by using its own.
  const { 'bad URL': _left, ...failures } = failuresAt(servers);
  const results = {};
  for (const [name, sdk] of Object.entries(sdks)) {
    const client = { has: sdk.has, get: (url, options) => sdk.get(url, options, sdk[settings]) };
    results[name] = await runGrid(client, failures);
  }
  console.log(JSON.stringify(results));
  process.exit();
}
