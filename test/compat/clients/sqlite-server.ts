import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import knex from 'knex';
import { logbook } from './servers.js';

/** A file with the table `t`. SQLite has no server, so the log is kept at Knex's connection. */
export function sqliteServer() {
  const folder = mkdtempSync(join(tmpdir(), 'sqlite-'));
  const filename = join(folder, 'test.db');
  const book = logbook();
  let failures = 0;
  const prepare = (connection) =>
    connection.function('is_refused', () => Number(book.log.length <= failures));
  const direct = prepare(new Database(filename));
  direct.exec(`
    create table t (id int unique, keep boolean);
    create trigger refuse before delete on t when is_refused() begin select raise(abort, 'refused'); end`);
  const db = knex({
    client: 'better-sqlite3',
    connection: { filename },
    useNullAsDefault: true,
    pool: {
      max: 1,
      afterCreate: (connection, done) =>
        done(null, prepare(connection).exec('pragma busy_timeout = 0')),
    },
  });
  db.on('query', ({ sql, bindings }) => /delete/.test(sql) && book.note(`${sql} with ${bindings}`));

  return {
    ...book,
    db,
    direct,
    reset(count) {
      failures = -1;
      direct.exec('delete from t; insert into t values (1, true), (2, false), (3, false)');
      failures = count;
      book.log.length = 0;
    },
    rows: () => direct.prepare('select id from t order by id').pluck().all(),
    async close() {
      await db.destroy();
      direct.close();
      rmSync(folder, { recursive: true });
    },
  };
}
