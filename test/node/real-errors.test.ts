import { readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import axios, { AxiosError, isAxiosError } from 'axios';
import { causedBy, guard, matching, Rescue } from 'rescata';
import initSqlJs from 'sql.js';
import { expect, test } from 'vitest';
import { z, ZodError } from 'zod';
import { closedPort, serve } from './loopback.js';

const caught = (matcher, action) =>
  guard(action, Rescue({ in: matcher, with: (error) => error }))();

test('a missing file is matched by its code', async () => {
  const missing = new URL('missing.json', import.meta.url);
  expect(caught({ code: 'ENOENT' }, () => readFileSync(missing)).syscall).toBe('open');
  expect((await caught({ code: 'ENOENT' }, () => readFile(missing))).syscall).toBe('open');
  await expect(caught({ code: 'EACCES' }, () => readFile(missing))).rejects.toThrow('ENOENT');
});

test("a refused connection is found under fetch's own error", async () => {
  const url = await closedPort();
  const refused = { code: 'ECONNREFUSED' };
  await expect(caught(refused, () => fetch(url))).rejects.toThrow('fetch failed');
  expect((await caught(causedBy(refused), () => fetch(url))).syscall).toBe('connect');
});

test('axios errors are told apart by status, and by having no response', async () => {
  const url = await serve((request, response) =>
    response.writeHead(Number(request.url.slice(1))).end(),
  );
  class Api {
    @Rescue({ in: AxiosError, when: (error) => error.status === 400, with: () => 'bad' })
    @Rescue({ in: { response: { status: 404 } }, with: () => 'missing' })
    @Rescue({ in: { response: { status: [502, 503] } }, with: () => 'busy' })
    @Rescue({ in: { isAxiosError: true, response: undefined }, with: () => 'silent' })
    @Rescue({ in: matching(isAxiosError), with: () => 'other' })
    async get(target) {
      return (await axios.get(target, { proxy: false })).status;
    }
  }
  const targets = [
    ...[200, 400, 404, 503, 500].map((status) => `${url}/${status}`),
    await closedPort(),
  ];
  expect(await Promise.all(targets.map((target) => new Api().get(target)))).toEqual([
    200,
    'bad',
    'missing',
    'busy',
    'other',
    'silent',
  ]);
});

test("SQLite's unique violation is matched, and its syntax error is not", async () => {
  const database = new (await initSqlJs()).Database();
  database.run("create table users (name text unique); insert into users values ('ada')");
  const unique = { message: /^UNIQUE constraint failed/ };
  expect(caught(unique, () => database.run("insert into users values ('ada')")).message).toContain(
    'users.name',
  );
  expect(() => caught(unique, () => database.run('insrt'))).toThrow('syntax error');
  database.close();
});

test('a zod failure is matched by its class', () => {
  expect(
    caught(ZodError, () => z.object({ port: z.number() }).parse({ port: '80' })).issues[0].path,
  ).toEqual(['port']);
});

test('AbortSignal.timeout is matched by name, by class and as any error', async () => {
  const url = await serve(() => {});
  for (const matcher of [{ name: 'TimeoutError' }, DOMException, Error]) {
    expect(
      (await caught(matcher, () => fetch(url, { signal: AbortSignal.timeout(10) }))).name,
    ).toBe('TimeoutError');
  }
});

test('causedBy looks through Promise.any', async () => {
  const url = await closedPort();
  const any = () => Promise.any([readFile(new URL('missing', import.meta.url)), fetch(url)]);
  expect((await caught(causedBy({ code: 'ECONNREFUSED' }), any)).syscall).toBe('connect');
  expect((await caught(AggregateError, any)).errors).toHaveLength(2);
});
