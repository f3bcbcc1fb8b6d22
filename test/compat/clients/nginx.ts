import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { closedPort } from '../../node/loopback.js';
import { writeFiles } from '../../package/commands.js';

/** The URL of an nginx that lives as long as the test, and passes requests on with its defaults. */
export async function behindNginx(upstream) {
  const url = await closedPort();
  const { host, hostname, port } = new URL(url);
  const scratchPaths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (name) => `${name}_temp_path ${name};`,
  );
  const folder = writeFiles(mkdtempSync(join(tmpdir(), 'nginx-')), {
    'nginx.conf': `
      user root; # It counts only if the tests run as root. The default names a group that Debian lacks.
      daemon off; master_process off; pid nginx.pid; events {}
      http {
        access_log off; ${scratchPaths.join(' ')}
        server { listen ${host}; location / { proxy_pass ${upstream}; } }
      }`,
  });
  const options = ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'];
  const nginx = spawn(process.env.NGINX_BINARY ?? 'nginx', options, { stdio: 'ignore' });
  await once(nginx, 'spawn').catch((cause) => {
    throw new Error('Set NGINX_BINARY to the path of an nginx executable.', { cause });
  });
  const exited = once(nginx, 'exit');
  onTestFinished(async () => {
    nginx.kill('SIGKILL');
    await exited;
    rmSync(folder, { recursive: true });
  });
  await vi.waitFor(() => once(connect(port, hostname).end(), 'connect'), { timeout: 10_000 });
  return url;
}
