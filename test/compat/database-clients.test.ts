import { and, eq, gt, sql as fragment } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/node-postgres';
import { boolean, integer, pgTable } from 'drizzle-orm/pg-core';
import knex from 'knex';
import postgres from 'postgres';
import { describeClient } from './clients/compare.js';
import { postgresServer } from './clients/servers.js';
import { awaiting, cancelling, collect, leaving, neverAwaiting, retried } from './clients/uses.js';

describeClient(
  'postgres.js',
  postgresServer,
  ({ url }) => {
    const sql = postgres(url, { max: 1, prepare: false });
    return { sql, method: () => sql`delete from t`, close: () => sql.end({ timeout: 1 }) };
  },
  {
    ...awaiting((result) => result.count),
    'never await': neverAwaiting,
    embed: leaving(
      [1, 2],
      async (method, _server, { sql }) => (await sql`${method()} where id = 3`).count,
    ),
    chain: async (method) => (await method().values()).count,
    execute: async (method) => (await method().execute()).count,
    iterate: (method) => collect(method().cursor()),
    ...cancelling((query) => void query.cancel()),
  },
);

describeClient(
  'Knex',
  postgresServer,
  ({ url }) => {
    const db = knex({ client: 'pg', connection: url, pool: { min: 1, max: 1 } });
    return { db, method: () => db('t').del(), close: () => db.destroy() };
  },
  {
    ...awaiting(),
    'never await': neverAwaiting,
    chain: retried((method) => method().where('id', 3).returning('id')),
    'chain through a getter, and await the first object': leaving(
      [1, 3],
      retried(async (method) => {
        const query = method();
        query.where('id', '>', 0).and.where('id', '<', 3).and.where('keep', false);
        return await query;
      }),
    ),
    'hand to a function that chains': retried((method) =>
      method().modify((query) => query.where('keep', false)),
    ),
    clone: retried((method) => method().where('keep', false).clone().where('id', 2)),
    embed: (method, _server, { db }) =>
      db.with('gone', method().where('id', 3).returning('id')).select('id').from('gone'),
    print: async (method) => method().where('id', 3).toString(),
  },
);

const t = pgTable('t', { id: integer('id'), keep: boolean('keep') });

describeClient(
  'Drizzle',
  postgresServer,
  ({ url }) => {
    const db = drizzle({ connection: { connectionString: url, max: 1 } });
    return { db, method: () => db.delete(t), close: () => db.$client.end() };
  },
  {
    ...awaiting((result) => result.rowCount),
    'never await': neverAwaiting,
    chain: retried((method) =>
      method()
        .where(and(gt(t.id, 2), eq(t.keep, false)))
        .returning(),
    ),
    execute: retried(async (method) => (await method().where(eq(t.id, 3)).execute()).rowCount),
    embed: async (method, _server, { db }) =>
      (await db.execute(fragment`${method().getSQL()} where id = 3`)).rowCount,
    print: async (method) => method().where(eq(t.id, 3)).toSQL(),
  },
);
