import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import pg from 'pg';
import { vi } from 'vitest';
import { closedPort } from '../../node/loopback.js';

const NOBODY = 65_534;

/** Postgres's own server. PGlite runs one transaction at a time, so none can conflict there. */
export async function concurrentPostgres() {
  const postgres = process.env.POSTGRES;
  if (!postgres) throw new Error("Set POSTGRES to the path of Postgres's `postgres` executable.");
  const cwd = mkdtempSync(join(tmpdir(), 'postgres-'));
  chmodSync(cwd, 0o777);
  // It refuses to run as root.
  const options = { cwd, ...(process.getuid?.() === 0 && { uid: NOBODY, gid: NOBODY }) };
  execFileSync(
    join(dirname(postgres), 'initdb'),
    ['-D', 'data', '-U', 'postgres', '-A', 'trust', '--no-sync', '--no-locale'],
    options,
  );

  const { port } = new URL(await closedPort());
  const server = spawn(postgres, ['-D', 'data', '-h', '127.0.0.1', '-p', port, '-k', ''], {
    ...options,
    stdio: 'ignore',
  });
  const exited = once(server, 'exit');
  const url = `postgres://postgres@127.0.0.1:${port}/postgres`;
  const pool = new pg.Pool({ connectionString: url });
  await vi.waitFor(() => pool.query('select'), 60_000);
  async function close() {
    await pool.end();
    server.kill();
    await exited;
    rmSync(cwd, { recursive: true });
  }
  return { url, query: async (sql) => (await pool.query(sql)).rows, close };
}
