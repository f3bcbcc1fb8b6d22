// Users' bundlers compile the library too, and Angular's takes `async` out of it for zone.js.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { run, writeFiles } from '../package/commands.js';
import { dialects } from '../package/type-check.js';
import { compilers } from './compilers.js';
import { output } from './setup.js';
import { expectPassed, writeSuite } from './suite.js';

/** The tests that cannot hold there. The manual's limits say what a user would see. */
const CANNOT_HOLD = [
  // esbuild's async generator is an object with methods of its own, so we cannot hear of a queued `return()`.
  'a async generator has no property of its own',
  'a fallback is not started if return() is queued behind the next() that fails',
  'a fallback is not started if return() is called while an async rescuer prepares it',
  // It drops the value of a `return()` if a `finally` awaits.
  'an early return of a async generator runs its ensurers, unless it never started',
  'the attempts go on for a next() that has a return() queued behind it',
];

const BUILDS = {
  'without `async`': { target: 'es2022', supported: { 'async-await': false } },
  'for ES2017': { target: 'es2017' },
};

test.for(Object.keys(BUILDS).flatMap((build) => dialects.map((dialect) => [build, dialect])))(
  'the behaviour suite passes on a library that esbuild has built %s, with %s decorators',
  ([build, dialect]) => {
    const folder = writeSuite('lowered', dialect, (source) =>
      compilers.tsc(source, dialect).replace(/from .rescata['"]/g, "from './rescata.js'"),
    );
    const outfile = join(folder, 'rescata.js');
    const stdin = { contents: "export * from 'rescata'", resolveDir: folder };
    buildSync({ stdin, outfile, bundle: true, format: 'esm', ...BUILDS[build] });
    expect(readFileSync(outfile, 'utf8')).not.toMatch(/\basync function\*/);
    expectPassed(run(folder, process.execPath, 'main.js'), CANNOT_HOLD);
  },
);

test.for(Object.keys(BUILDS))(
  '`wholeStream` ends its request in a library that is built %s',
  (build) => {
    const folder = writeFiles(join(output, 'lowered-http'), {
      'main.js': `
      import { wholeStream } from './http.js';
      async function* open(signal) {
        signal.onabort = () => console.log('aborted');
        yield 'first';
        await new Promise(() => {});
      }
      for await (const item of wholeStream(open)) if (item) break;
      try {
        for await (const item of wholeStream(open, { idle: 50 })) console.log(item);
      } catch ({ code }) {
        console.log(code);
      }`,
    });
    const stdin = { contents: "export * from 'rescata/http'", resolveDir: folder };
    buildSync({
      stdin,
      outfile: join(folder, 'http.js'),
      bundle: true,
      format: 'esm',
      ...BUILDS[build],
    });
    expect(run(folder, process.execPath, 'main.js')).toBe(
      'aborted\nfirst\naborted\nERR_STREAM_STALLED\n',
    );
  },
);
