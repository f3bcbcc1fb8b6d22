// What a client is told when `as` turns a database's error into one for the client.
import { PGlite } from '@electric-sql/pglite';
import { ConflictException, Get } from '@nestjs/common';
import { DrizzleQueryError, sql } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/pglite';
import { buildSchema, graphql, GraphQLError } from 'graphql';
import { guard, Rescue } from 'rescata';
import { afterAll, expect, test } from 'vitest';
import { rejectionOf } from '../behaviour/probes.js';
import { decorate } from './decorate.js';
import { loadExample } from './load-example.js';
import { serveController } from './serve-controller.js';

const client = new PGlite();
afterAll(() => client.close());

const insert = async () =>
  drizzle(client).execute(sql`insert into users values (${'dummy-password'})`);

test("the database's error holds the query and its parameters", async () => {
  expect((await rejectionOf(insert())).message).toMatch(/insert into users[^]*dummy-password/);
});

test("NestJS's response has neither", async () => {
  class Users {
    add() {
      return insert();
    }
  }
  decorate(Users, 'add', Get(), Rescue({ in: DrizzleQueryError, as: ConflictException }));
  const body = await (await fetch(await serveController(Users))).json();
  expect(body).toMatchObject({ statusCode: 409, message: 'The request failed' });
  expect(JSON.stringify(body)).not.toMatch(/insert|dummy/);
});

test('a GraphQL response has neither', async () => {
  const rootValue = { add: guard(insert, Rescue({ in: DrizzleQueryError, as: GraphQLError })) };
  const schema = buildSchema('type Query { add: String }');
  const body = JSON.stringify(await graphql({ schema, source: '{ add }', rootValue }));
  expect(body).toContain('The request failed');
  expect(body).not.toMatch(/insert|dummy/);
});

test("the guide's rule finds Postgres's code under Drizzle's error, where a plain shape does not", async () => {
  await client.exec("create table names (name text unique); insert into names values ('dummy')");
  const add = async () => drizzle(client).execute(sql`insert into names values (${'dummy'})`);
  const { asTaken } = await loadExample('docs/rules.md', 'database');
  await expect(guard(add, asTaken)()).rejects.toThrow(/^That name is taken$/);
  await expect(guard(add, Rescue({ in: { code: '23505' }, with() {} }))()).rejects.toThrow(
    DrizzleQueryError,
  );
});
