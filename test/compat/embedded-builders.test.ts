// A covered builder is handed back to its library, which must make the same query of it.
// Prisma takes a builder only in `$transaction`, which has its own test. Supabase and Sequelize take none.
import { EntitySchema, MikroORM, raw as mikroRaw } from '@mikro-orm/postgresql';
import { eq, exists, inArray, sql as fragment } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/node-postgres';
import { boolean, integer, pgTable, union } from 'drizzle-orm/pg-core';
import knex from 'knex';
import mongoose from 'mongoose';
import { Model, raw } from 'objection';
import postgres from 'postgres';
import { guard, Rescue, Retry } from 'rescata';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { underIdleRules } from './clients/compare.js';
import { postgresServer } from './clients/servers.js';
import { sqliteServer } from './clients/sqlite-server.js';
import { decorate } from './decorate.js';

const bare = (builder) => builder;
const covered = underIdleRules(bare);

/** Each use gets a function to pass its builder through, and gives the query that was made. */
function testUses(uses) {
  test.for(Object.entries(uses))('%s', async ([, use]) => {
    const query = await use(bare);
    expect(query).toBeTruthy();
    expect(await use(covered)).toEqual(query);
  });
}

let server;
beforeAll(async () => {
  server = await postgresServer();
  await server.reset(0);
  return server.close;
});

test('Objection stores the result of a covered or guarded Knex builder, and not its JSON', async () => {
  const { db, reset, close } = sqliteServer();
  onTestFinished(close);
  reset(0);
  await db.schema.createTable('teams', (table) =>
    ['id', 'size'].map((name) => table.integer(name)),
  );
  class Team extends Model {
    static tableName = 'teams';
  }
  class People {
    size() {
      return db('t').count();
    }
  }
  decorate(People, 'size', Rescue({ in: RangeError, with: () => null }));
  await Team.query(db).insert({ id: 1, size: new People().size() });
  await Team.query(db).insert({ id: 2, size: guard(db('t').count(), Retry()) });
  expect(await db('teams')).toEqual([1, 2].map((id) => ({ id, size: 3 })));
});

const db = knex({ client: 'pg' });
const kept = () => db('t').select('id').where('keep', true);

describe('Knex', () => {
  const text = (query) => query.toSQL().toNative();
  testUses({
    'a subquery': (pass) => text(db('t').whereIn('id', pass(kept())).whereExists(pass(kept()))),
    'a table': (pass) =>
      text(
        db
          .with('a', pass(kept()))
          .from(pass(kept().as('b')))
          .union(pass(kept())),
      ),
    'a value': (pass) => text(db('t').insert({ id: pass(kept()) })),
    'a fragment': (pass) =>
      text(
        db('t')
          .whereRaw('id in ?', [pass(kept())])
          .where(pass(db.raw('? > 0', [1]))),
      ),
  });
});

describe('Objection', () => {
  class Row extends Model {
    static tableName = 't';
  }
  const rows = () => Row.query(db);
  const text = (query) => query.toKnexQuery().toSQL().toNative();
  describe.for([
    ["Knex's builder", kept],
    ['its own builder', () => rows().select('id').where('keep', true)],
  ])('given %s', ([, builder]) =>
    testUses({
      'a subquery': (pass) => text(rows().whereIn('id', pass(builder()))),
      'a value to insert': (pass) => text(rows().insert({ id: pass(builder()) })),
      'a value to patch': (pass) => text(rows().patch({ id: pass(builder()) })),
      'a fragment': (pass) => text(rows().where(raw('id in ?', [pass(builder())]))),
    }),
  );
  testUses({
    "Knex's raw as a value": (pass) => text(rows().insert({ id: pass(db.raw('1 + ?', [1])) })),
  });
});

describe('Drizzle', () => {
  const t = pgTable('t', { id: integer('id'), keep: boolean('keep') });
  const orm = drizzle.mock();
  const ids = () => orm.select({ id: t.id }).from(t).where(eq(t.keep, true));
  testUses({
    'a subquery': (pass) =>
      orm
        .delete(t)
        .where(inArray(t.id, pass(ids())))
        .toSQL(),
    'a test for rows': (pass) =>
      orm
        .delete(t)
        .where(exists(pass(ids())))
        .toSQL(),
    'a table': (pass) => orm.select().from(pass(ids()).as('a')).toSQL(),
    'a union': (pass) => union(ids(), pass(ids())).toSQL(),
    'a value': (pass) =>
      orm
        .insert(t)
        .values({ id: fragment`${pass(ids())}` })
        .toSQL(),
    'a count as a value': (pass) =>
      orm
        .update(t)
        .set({ id: pass(orm.$count(t)) })
        .toSQL(),
    'a fragment': (pass) =>
      orm
        .delete(t)
        .where(fragment`id in ${pass(ids())}`)
        .toSQL(),
  });
});

describe('postgres.js', () => {
  let sql;
  beforeAll(() => void (sql = postgres(server.url, { max: 1, prepare: false })));
  afterAll(() => sql.end({ timeout: 1 }));
  const ids = () => sql`select id from t where keep = ${true}`;
  const sent = async (query) => ({
    rows: [...(await query)],
    text: query.string,
    values: query.parameters,
  });
  testUses({
    'a subquery': (pass) => sent(sql`select * from t where id in (${pass(ids())})`),
    'a value': (pass) => sent(sql`update t set ${sql({ id: pass(sql`id + ${0}`) })} returning id`),
    'a fragment': (pass) =>
      sent(sql`select id from t ${[pass(sql`where keep`), pass(sql`limit ${1}`)]}`),
  });
});

describe('MikroORM', () => {
  const properties = { id: { type: 'integer', primary: true }, keep: { type: 'boolean' } };
  const entities = [new EntitySchema({ name: 'T', tableName: 't', properties })];
  const em = MikroORM.initSync({ dbName: 'unused', entities, connect: false }).em.fork();
  const ids = () => em.qb('T').select('id').where({ keep: true });
  const text = (query) => query.getFormattedQuery();
  testUses({
    'a subquery': (pass) => text(em.qb('T').where({ id: { $in: pass(ids()).getKnexQuery() } })),
    "Knex's subquery": (pass) =>
      text(em.qb('T').where({ id: { $in: pass(ids().getKnexQuery()) } })),
    'a table': (pass) => text(em.qb('T').select('*').from(pass(ids()))),
    'a value': (pass) => text(em.qb('T').update({ id: pass(ids().getKnexQuery()) })),
    'a fragment': (pass) =>
      text(em.qb('T').where({ id: mikroRaw('(?)', [pass(ids().getKnexQuery())]) })),
  });
});

// It has no subqueries. A query may be merged into another, or be the filter of one.
describe('Mongoose', () => {
  const T = new mongoose.Mongoose().model('T', { _id: Number, keep: Boolean });
  const ids = () => T.find({ keep: true }).select('_id').limit(1);
  const parts = (query) => [query.getFilter(), query.projection(), query.getOptions()];
  testUses({
    'a filter': (pass) => parts(T.find(pass(ids()))),
    'a fragment': (pass) => parts(T.find({ _id: 1 }).merge(pass(ids()))),
  });
});
