import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { writeFiles } from '../package/commands.js';
import { output } from './setup.js';

/** Opens a page on loopback in a headless Firefox, which lives as long as the test. */
export async function openInFirefox(url) {
  const port = Number(new URL(url).port);
  // Whatever Firefox would fetch for itself goes to the test's server, which does not pass it on.
  const preferences = {
    'network.proxy.type': 1,
    'network.proxy.http': '127.0.0.1',
    'network.proxy.http_port': port,
    'network.proxy.ssl': '127.0.0.1',
    'network.proxy.ssl_port': port,
    'network.proxy.failover_direct': false,
    'network.proxy.allow_bypass': false,
    'network.dns.disabled': true,
    'network.trr.mode': 5,
    'network.captive-portal-service.enabled': false,
    'network.connectivity-service.enabled': false,
    'datareporting.policy.dataSubmissionEnabled': false,
    'termsofuse.bypassNotification': true,
  };
  const profile = writeFiles(mkdtempSync(join(output, 'profile-')), {
    'user.js': Object.entries(preferences)
      .map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`)
      .join(''),
  });
  const firefox = spawn(
    process.env.FIREFOX ?? 'firefox-esr',
    ['--headless', '--no-remote', '--profile', profile, url],
    { stdio: 'ignore', env: { ...process.env, HOME: profile } },
  );
  await once(firefox, 'spawn').catch((cause) => {
    throw new Error('Set FIREFOX to the path of a Firefox executable.', { cause });
  });
  const exited = once(firefox, 'exit');
  onTestFinished(() => {
    firefox.kill();
    return exited;
  });
}
