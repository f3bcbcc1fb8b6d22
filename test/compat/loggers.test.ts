// A call and an event are safe to log, with real loggers under their defaults.
import { inspect } from 'node:util';
import { Writable } from 'node:stream';
import * as Sentry from '@sentry/browser';
import pino from 'pino';
import { guard, Report, Rescue } from 'rescata';
import { expect, onTestFinished, test } from 'vitest';
import winston from 'winston';
import { fail, heard, sleep } from '../behaviour/probes.js';

const streamInto = (lines) =>
  new Writable({
    write(line, _encoding, done) {
      lines.push(String(line));
      done();
    },
  });

/** Each makes a function that logs an object, and so adds to the lines. */
const loggers = {
  inspect: (lines) => (fields) => lines.push(inspect(fields, { depth: 9, showHidden: true })),
  pino(lines) {
    const logger = pino(streamInto(lines));
    return (fields) => logger.error(fields);
  },
  winston(lines) {
    const transports = [new winston.transports.Stream({ stream: streamInto(lines) })];
    const logger = winston.createLogger({ transports });
    return (fields) => logger.error('failed', fields);
  },
  Sentry(lines) {
    const transport = (options) =>
      Sentry.createTransport(options, async ({ body }) => lines.push(String(body)) && {});
    Sentry.init({ dsn: 'http://dummy@127.0.0.1/1', transport });
    onTestFinished(() => Sentry.close());
    return (extra) => Sentry.captureMessage(`failure ${Math.random()}`, { extra });
  },
};

test.for(Object.keys(loggers))('%s is given no receiver and no arguments', async (name) => {
  const lines = [];
  const log = loggers[name](lines);
  function report(err, call) {
    for (const fields of [{ err, ...call }, { call }, call]) log(fields);
  }
  const secrets = ['key', 'password'].map((word) => `secret-${word}`);
  const logIn = () => guard(fail, Report(report)).call({ key: secrets[0] }, secrets[1]);
  (await heard('escaped', logIn)).forEach((event) => log(event));
  await sleep(50);
  expect(lines.filter((line) => line.includes('attempts'))).toHaveLength(4);
  expect(lines.join()).not.toContain('secret-');
});

test("winston's logger is no fallback for a generator, paused or not", async () => {
  const logger = winston.createLogger({ transports: [new winston.Transport({ log() {} })] });
  async function* each() {
    yield fail();
  }
  const logged = guard(
    each,
    Rescue((error) => logger.error(error)),
  );
  for (let call = 0; call < 40; call++) expect((await logged().next()).done).toBe(true);
  expect(logger.readableFlowing).toBe(false);
});
