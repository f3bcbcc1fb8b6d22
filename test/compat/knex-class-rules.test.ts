import knex from 'knex';
import { applyRules, Ensure, Rescue, Retry } from 'rescata';
import { expect, onTestFinished, test } from 'vitest';

async function repositoryWith(...rules) {
  const database = knex({
    client: 'better-sqlite3',
    connection: { filename: ':memory:' },
    useNullAsDefault: true,
  });
  onTestFinished(() => database.destroy());
  await database.raw('create table users (name text unique, age integer)');
  await database('users').insert([
    { name: 'Ada', age: 36 },
    { name: 'Alan', age: 41 },
  ]);
  const queries = [];
  database.on('query', ({ sql }) => queries.push(sql));
  class Repository {
    from(table) {
      return database(table);
    }
  }
  applyRules(Repository, ...rules);
  return { repository: new Repository(), database, queries };
}

test('a Knex builder comes through a class-wide rule, chains, and runs once, when awaited', async () => {
  const outcomes = [];
  const { repository, database, queries } = await repositoryWith(
    Rescue({ in: { code: 'SQLITE_CONSTRAINT_UNIQUE' }, with: () => 'taken' }),
    Ensure((_self, call) => outcomes.push(call.outcome)),
  );
  const query = repository.from('users').where('age', '>', 40).select('name');
  await new Promise((resolve) => setTimeout(resolve, 20));
  expect([query.toString(), queries, outcomes]).toEqual([
    'select `name` from `users` where `age` > 40',
    [],
    [],
  ]);
  expect(await query).toEqual([{ name: 'Alan' }]);
  expect([queries.length, outcomes]).toEqual([1, ['returned']]);

  expect(await repository.from('users').insert({ name: 'Ada' })).toBe('taken');
  await expect(repository.from('nothing').first()).rejects.toThrow('no such table');
  expect(await database('users').whereIn('name', query).pluck('age')).toEqual([41]);
  expect(await query.clone().count({ count: '*' })).toMatchObject([{ count: 1 }]);
});

test('a retried Knex query keeps the clauses that its caller chained', async () => {
  const { repository, database } = await repositoryWith(
    Retry({ before: () => database.raw('create table copies as select * from users') }),
  );
  expect(await repository.from('copies').where({ name: 'Ada' }).delete()).toBe(1);
  expect(await database('copies').pluck('name')).toEqual(['Alan']);
});
