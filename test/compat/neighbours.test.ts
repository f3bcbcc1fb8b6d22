import { fileURLToPath } from 'node:url';
import { join } from 'node:path';
import { BrokenCircuitError, circuitBreaker, ConsecutiveBreaker, handleAll } from 'cockatiel';
import knex from 'knex';
import { applyRules, Ensure, guard, Rescue, Retry } from 'rescata';
import { expect, onTestFinished, test } from 'vitest';
import { serve } from '../node/loopback.js';
import { attempt, run, writeFiles } from '../package/commands.js';
import { compilers } from './compilers.js';
import { node24 } from './node-24.js';
import { modules, output } from './setup.js';

const fixtures = fileURLToPath(new URL('fixtures', import.meta.url));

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

test("the tests in Jest's sandbox pass", () => {
  const config = JSON.stringify({ rootDir: fixtures, testRegex: 'sandbox\\.cjs$', transform: {} });
  const report = JSON.parse(
    run(
      fixtures,
      process.execPath,
      join(modules, 'jest/bin/jest.js'),
      '--no-watchman',
      '--json',
      '--config',
      config,
    ),
  );
  expect([report.numPassedTests, report.numFailedTests]).toEqual([7, 0]);
});

test.for([
  ['reflect-metadata-0.1', 'rescata'],
  ['rescata', 'reflect-metadata-0.1'],
  ['reflect-metadata', 'rescata'],
  ['rescata', 'reflect-metadata'],
])("%s, then %s: everyone's metadata is kept", (names) => {
  expect(run(fixtures, process.execPath, 'metadata.cjs', ...names)).toBe(
    'rescued class Late,class Child,class Parent\n',
  );
});

test.for([
  ['@abraham/reflection', 'rescata'],
  ['rescata', '@abraham/reflection'],
])('%s, then %s: they get along, as ES modules and as CommonJS', (names) => {
  for (const loader of ['import', 'require']) {
    expect(JSON.parse(run(fixtures, process.execPath, 'abraham.cjs', loader, ...names))).toEqual({
      result: 'rescued',
      metadata: ['on the class', 'on the method', 'on the function'],
      scopes: ['method', 'class Child', 'class Parent'],
    });
  }
});

test('on Node 24, an uncaught SuppressedError shows both of its errors', () => {
  const program = `
    import { Ensure, guard } from 'rescata';
    function work() { throw new Error('first'); }
    function close() { throw new Error('second'); }
    guard(work, Ensure(close))();`;
  const { stderr } = attempt(fixtures, node24(), '--input-type=module', '--eval', program);
  expect(stderr).toContain('SuppressedError: second (while handling: first)');
  expect(stderr).toMatch(/Error: second\s+at close/);
  expect(stderr).toMatch(/Error: first\s+at work/);
});

test('a cockatiel circuit breaker works inside our rules', async () => {
  let requests = 0;
  const url = await serve((_request, response) => response.writeHead(503).end(String(++requests)));
  const breaker = circuitBreaker(handleAll, {
    halfOpenAfter: 60_000,
    breaker: new ConsecutiveBreaker(2),
  });
  const load = guard(
    () => breaker.execute(async () => Promise.reject(new Error(await (await fetch(url)).text()))),
    Retry({ unless: BrokenCircuitError, attempts: 5 }),
    Rescue({ in: BrokenCircuitError, with: (_error, call) => `open at attempt ${call.attempts}` }),
  );
  expect([await load(), await load(), requests]).toEqual([
    'open at attempt 3',
    'open at attempt 1',
    2,
  ]);
});

test("an async method under cockatiel's @usePolicy gives a promise when our signal has aborted", () => {
  const source = `
    import { noop, usePolicy } from 'cockatiel';
    import { Rescue, Retry } from 'rescata';
    const signal = AbortSignal.abort(new Error('stopped'));
    class Service {
      @Retry({ signal }) @usePolicy(noop) async load() {}
      @Rescue(() => 'rescued') @Retry({ signal }) @usePolicy(noop) async find() {}
    }
    console.log(await new Service().load().catch(String), await new Service().find().then(String));`;
  const folder = writeFiles(join(output, 'cockatiel'), {
    'main.js': compilers.tsc(source, 'legacy'),
  });
  expect(run(folder, process.execPath, 'main.js')).toBe('Error: stopped rescued\n');
});

test.for([
  ['real timers', {}],
  ['fake timers', { fakeTimers: { enableGlobally: true } }],
  ['legacy fake timers', { fakeTimers: { enableGlobally: true, legacyFakeTimers: true } }],
  ["jsdom's timers", { testEnvironment: 'jsdom' }],
  ["fakes for jsdom's timers", { testEnvironment: 'jsdom', fakeTimers: { enableGlobally: true } }],
])('`limitRetries` in a Jest set-up file takes out the waits, under %s', ([, settings]) => {
  const folder = writeFiles(join(output, 'jest'), {
    'package.json': { jest: { setupFiles: ['./set-up.js'], transform: {}, ...settings } },
    'set-up.js': "require('rescata').limitRetries({ delay: 0 });",
    'wait.test.js': `
      const { guard, Retry } = require('rescata');
      test.each([false, true])('does not wait (with a spy on setTimeout: %s)', async (isSpied) => {
        if (isSpied) jest.spyOn(globalThis, 'setTimeout');
        const earlierTimer = jest.fn();
        setTimeout(earlierTimer);
        const load = jest.fn().mockRejectedValue(new Error('offline'));
        await expect(guard(load, Retry({ delay: 3_600_000 }))()).rejects.toThrow('offline');
        expect(load).toHaveBeenCalledTimes(3);
        expect(earlierTimer).toHaveBeenCalledTimes(${settings.fakeTimers ? 0 : 1});
      });`,
  });
  const jest = join(modules, 'jest/bin/jest.js');
  const report = JSON.parse(run(folder, process.execPath, jest, '--no-watchman', '--json'));
  expect([report.numPassedTests, report.numFailedTests]).toEqual([2, 0]);
});
