// Each server logs the work that reaches it, and fails the first few pieces.
import { EventEmitter, once } from 'node:events';
import { connect, createServer } from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { PGlite } from '@electric-sql/pglite';
import { PGLiteSocketServer } from '@electric-sql/pglite-socket';
import { listen } from '../../node/loopback.js';

/** How long a server takes over a piece of work, so that a caller can cancel meanwhile. */
export const LATENCY = 15;

export function logbook() {
  const events = new EventEmitter();
  const log = [];
  return {
    log,
    note(entry) {
      log.push(entry);
      events.emit('entry');
    },
    received: () => log.length > 0 || once(events, 'entry'),
  };
}

export async function httpServer(failureStatus = 503) {
  const book = logbook();
  let failures = 0;
  const { url, close } = await listen(async (request, response) => {
    book.note(`${request.method} ${request.url} ${await text(request).catch(() => 'cut off')}`);
    const fails = book.log.length <= failures;
    await setTimeout(LATENCY);
    const isLastPage = request.url.includes('after=');
    const page = { object: 'list', data: [{ id: isLastPage ? 'b' : 'a' }], has_more: !isLastPage };
    response.writeHead(fails ? failureStatus : 200, { 'content-type': 'application/json' });
    response.end(JSON.stringify(fails ? { error: { message: 'refused' } } : page));
  });
  function reset(count) {
    failures = count;
    book.log.length = 0;
  }
  return { ...book, url, close, reset, rows: () => undefined };
}

/** The table `t` has three rows, of which the first is to be kept. */
export async function postgresServer() {
  const db = await PGlite.create();
  await db.exec(`
    create table t (id int, keep boolean);
    create sequence allowed minvalue -99;
    create function refuse() returns trigger language plpgsql as $$ begin
      if nextval('allowed') < 0 then raise exception 'refused' using errcode = '40001'; end if;
      return null;
    end $$;
    create trigger refuse before delete on t for each statement execute function refuse();`);
  const server = new PGLiteSocketServer({ db, host: '127.0.0.1', port: 0, maxConnections: 10 });
  await server.start();
  const book = logbook();
  const tap = await tapOn(Number(server.getServerConn().split(':')[1]), book.note);

  return {
    ...book,
    url: `postgres://postgres:dummy@127.0.0.1:${tap.address().port}/postgres`,
    async reset(failures) {
      await db.exec(`truncate t; insert into t values (1, true), (2, false), (3, false);
        select setval('allowed', ${-failures}, false)`);
      book.log.length = 0;
    },
    rows: async () => (await db.query('select id from t order by id')).rows.map(({ id }) => id),
    async close() {
      tap.close();
      await server.stop();
      await db.close();
    },
  };
}

/** Passes a connection on, and reads from Postgres's wire protocol each delete that is run. */
async function tapOn(port, note) {
  const tap = createServer({ noDelay: true }, (client) => {
    const server = connect({ port, host: '127.0.0.1', noDelay: true });
    for (const socket of [client, server]) socket.on('error', () => socket.destroy());
    client.pipe(server).pipe(client);

    // Every message but the first begins with a letter that says its type.
    let unread = Buffer.from(' ');
    let parsed = '';
    client.on('data', (data) => {
      unread = Buffer.concat([unread, data]);
      while (unread.length >= 5 && unread.length > unread.readInt32BE(1)) {
        const end = 1 + unread.readInt32BE(1);
        const type = unread.toString('latin1', 0, 1);
        const body = unread.toString('latin1', 5, end).replace(/[^ -~]+/g, ' ');
        unread = unread.subarray(end);
        if (type === 'P') parsed = body;
        const statement = { Q: body, B: `${parsed} with ${body}` }[type];
        if (/delete/i.test(statement)) note(statement.trim());
      }
    });
  });
  await once(tap.listen(0, '127.0.0.1'), 'listening');
  return tap;
}
