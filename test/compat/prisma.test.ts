import { createRequire } from 'node:module';
import { join } from 'node:path';
import { PrismaPg } from '@prisma/adapter-pg';
import { applyRules, guard, Rescue, Retry } from 'rescata';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { run, writeFiles } from '../package/commands.js';
import { describeClient } from './clients/compare.js';
import { postgresServer } from './clients/servers.js';
import { awaiting, doomed, leaving, neverAwaiting } from './clients/uses.js';
import { modules, output } from './setup.js';

let PrismaClient;

beforeAll(() => {
  const folder = writeFiles(join(output, 'prisma'), {
    'schema.prisma': `
      generator client {
        provider   = "prisma-client-js"
        engineType = "client"
        output     = "client"
      }
      datasource db {
        provider = "postgresql"
        url      = "postgres://postgres:dummy@127.0.0.1/postgres"
      }
      model t {
        id   Int @id
        keep Boolean
      }`,
  });
  // Generating needs no schema engine, but would download one if it were not named.
  vi.stubEnv('PRISMA_SCHEMA_ENGINE_BINARY', process.execPath);
  vi.stubEnv('CHECKPOINT_DISABLE', '1');
  run(folder, join(modules, '.bin/prisma'), 'generate', '--schema', 'schema.prisma');
  ({ PrismaClient } = createRequire(import.meta.url)(join(folder, 'client')));
});

const clientOf = ({ url }, Client = PrismaClient) =>
  new Client({ adapter: new PrismaPg({ connectionString: url, max: 1 }), errorFormat: 'minimal' });

describeClient(
  'Prisma',
  postgresServer,
  (server) => {
    const prisma = clientOf(server);
    const method = (client = prisma) => client.t.deleteMany({ where: { keep: false } });
    return { prisma, method, close: () => prisma.$disconnect() };
  },
  {
    ...awaiting((result) => result.count),
    'never await': neverAwaiting,
    'use in a transaction': leaving([1, 4], (method, _server, { prisma }) =>
      prisma.$transaction([method(), prisma.t.create({ data: { id: 4, keep: true } })]),
    ),
    'use in an interactive transaction': leaving(
      [1],
      doomed((method, _server, { prisma }) => prisma.$transaction((each) => method(each))),
    ),
    'call a member that runs it': leaving([1], (method) => method().requestTransaction()),
  },
);

async function start(Client) {
  const server = await postgresServer();
  const prisma = clientOf(server, Client);
  onTestFinished(() => prisma.$disconnect().then(server.close));
  await server.reset(0);
  return { server, prisma, create: () => prisma.t.create({ data: { id: 4, keep: true } }) };
}

test('a transaction that was rolled back rejects, though one of its parts has a fallback', async () => {
  const { server, prisma, create } = await start();
  const remove = guard(
    (id) => prisma.t.delete({ where: { id } }),
    Rescue({ in: { code: 'P2025' }, with: () => null }),
  );
  expect(await remove(9)).toBeNull();
  await expect(prisma.$transaction([create(), remove(9)])).rejects.toMatchObject({ code: 'P2025' });
  expect(await server.rows()).toEqual([1, 2, 3]);
});

test("a class-wide Retry over Prisma's internals is refused, and with the fix a transaction stays whole", async () => {
  expect(() => applyRules(class extends PrismaClient {}, Retry())).toThrow('Add inherited: false');

  class Fixed extends PrismaClient {}
  applyRules(Fixed, Retry({ inherited: false }));
  const { server, prisma, create } = await start(Fixed);
  await server.reset(1);
  await expect(prisma.$transaction([create(), prisma.t.deleteMany()])).rejects.toThrow('conflict');
  expect(await server.rows()).toEqual([1, 2, 3]);
});
