// Where the manual says that a library is misled by a view, or by a class rule.
import { DummyDriver, Kysely, PostgresAdapter, PostgresQueryCompiler } from 'kysely';
import { Model, QueryBuilderOperation } from 'objection';
import { applyRules, guard, Report } from 'rescata';
import { expect, onTestFinished, test } from 'vitest';
import { sqliteServer } from './clients/sqlite-server.js';

test("a bare class `@Report` is refused on Objection's operation, which needs `inherited: false`", async () => {
  const { db, reset, close } = sqliteServer();
  onTestFinished(close);
  reset(0);
  class Row extends Model {
    static tableName = 't';
  }
  function rowsUnder(...rules) {
    class FirstOnly extends QueryBuilderOperation {
      onBuildKnex(knexBuilder) {
        return knexBuilder.where('id', 1);
      }
    }
    applyRules(FirstOnly, ...rules);
    return Row.query(db).addOperation(new FirstOnly('firstOnly'), []);
  }
  expect(await rowsUnder()).toMatchObject([{ id: 1 }]);
  expect(() => rowsUnder(Report(() => {}))).toThrow('Add inherited: false');
  expect(await rowsUnder(Report({ with() {}, inherited: true }))).toBeUndefined();
  expect(await rowsUnder(Report({ with() {}, inherited: false }))).toMatchObject([{ id: 1 }]);
});

test("the `then` of Kysely's `case().when()` is taken for an await", async () => {
  const dialect = {
    createAdapter: () => new PostgresAdapter(),
    createDriver: () => new DummyDriver(),
    createQueryCompiler: () => new PostgresQueryCompiler(),
  };
  const db = new Kysely({ dialect });
  const when = () => db.case().when('id', '=', 1);
  expect(when().then('one').end).toBeTypeOf('function');
  const covered = guard(
    when,
    Report(() => {}),
  )().then('one');
  expect([covered instanceof Promise, covered.end]).toEqual([true, undefined]);
});
