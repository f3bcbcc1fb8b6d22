import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import mongoose from 'mongoose';
import { closedPort } from '../../node/loopback.js';
import { logbook } from './servers.js';

/** A replica set of one, as transactions need one. Its model `T` has the three rows. */
export async function mongoServer() {
  const folder = mkdtempSync(join(tmpdir(), 'mongo-'));
  const { host, port } = new URL(await closedPort());
  const mongod = spawn(
    process.env.MONGOD ?? 'mongod',
    [
      ...['--dbpath', folder, '--bind_ip', '127.0.0.1', '--port', port, '--nounixsocket'],
      ...['--replSet', 'test', '--setParameter', 'enableTestCommands=1'],
    ],
    { stdio: 'ignore' },
  );
  await once(mongod, 'spawn').catch((cause) => {
    throw new Error('Set MONGOD to the path of a mongod executable.', { cause });
  });

  const options = {
    directConnection: true,
    retryWrites: false,
    retryReads: false,
    monitorCommands: true,
  };
  const connection = await mongoose.createConnection(`mongodb://${host}/test`, options).asPromise();
  const admin = connection.db.admin();
  await admin.command({ replSetInitiate: { _id: 'test', members: [{ _id: 0, host }] } });
  while (!(await admin.command({ hello: 1 })).isWritablePrimary) await setTimeout(50);

  const T = connection.model('T', new mongoose.Schema({ _id: Number, keep: Boolean }));
  const book = logbook();
  connection.getClient().on('commandStarted', ({ command }) => {
    const work = command.deletes ?? command.filter;
    if (work) book.note(JSON.stringify(work));
  });
  const failCommands = (mode) =>
    admin.command({
      configureFailPoint: 'failCommand',
      mode,
      data: { failCommands: ['delete', 'find'], errorCode: 2 },
    });

  return {
    ...book,
    T,
    connection,
    async reset(failures) {
      await failCommands('off');
      await T.deleteMany();
      await T.insertMany([1, 2, 3].map((_id) => ({ _id, keep: _id === 1 })));
      if (failures > 0) await failCommands({ times: failures });
      book.log.length = 0;
    },
    rows: () => T.distinct('_id'),
    async close() {
      await connection.close();
      mongod.kill('SIGKILL');
      await once(mongod, 'exit');
      rmSync(folder, { recursive: true });
    },
  };
}
