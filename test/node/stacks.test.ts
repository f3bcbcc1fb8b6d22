// The stack of an error that `as` makes.
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { applyRules, Ensure, guard, Report, Rescue, Retry } from 'rescata';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Base, fail, Other, raise, rejectionOf, thrownBy } from '../behaviour/probes.js';

// Vitest raises the limit. Users have the engine's.
const DEFAULT_LIMIT = 10;
Error.stackTraceLimit = DEFAULT_LIMIT;

const SOURCE = fileURLToPath(new URL('../../src/', import.meta.url));

const callersIn = ({ stack }) => stack.match(/\b(service|controller)(?= .*stacks\.test)/g);
const framesIn = ({ stack }) => stack.match(/^ +at /gm).length;

function Plain(message) {
  Object.assign(this, { name: 'Plain', message });
  Error.captureStackTrace(this);
}

describe.for([
  ['a class', Other],
  ['a built-in class', RangeError],
  ['a function', () => new Other()],
  ["a method's name", 'translate'],
  ['a class written as a function', Plain],
])('`as` is %s', ([, as]) => {
  const places = {
    'on the method': (type) => (type.prototype.load = guard(type.prototype.load, Rescue({ as }))),
    'on the class': (type) =>
      applyRules(type, Rescue({ in: Base, as, inherited: true, helpers: true })),
    'after retries, among other rules': (type) => {
      type.prototype.load = guard(type.prototype.load, Retry({ delay: 1 }), Rescue({ as }));
      applyRules(type, Report({ inherited: true, outermost: true, with() {} }));
    },
  };
  class Translating {
    translate() {
      return new Other();
    }
  }

  test.for(Object.keys(places))('%s, the stack has the sync callers', (place) => {
    class Users extends Translating {
      controller() {
        this.service();
      }
      service() {
        this.load();
      }
      load() {
        fail();
      }
    }
    places[place](Users);
    const error = thrownBy(() => new Users().controller());
    expect(callersIn(error)).toEqual(['service', 'controller']);
    expect([framesIn(error), Error.stackTraceLimit]).toEqual([DEFAULT_LIMIT, DEFAULT_LIMIT]);
  });

  test.for(Object.keys(places))('%s, the stack has the async callers', async (place) => {
    class Users extends Translating {
      async controller() {
        await this.service();
      }
      async service() {
        await this.load();
      }
      async load() {
        await null;
        fail();
      }
    }
    places[place](Users);
    const error = await rejectionOf(new Users().controller());
    expect(callersIn(error)).toEqual(['service', 'controller']);
  });
});

test("a translated error's stack has the user's frames and none of ours", () => {
  @Ensure({ helpers: true, with: () => {} })
  class Service {
    outerMethod() {
      this.innerMethod();
    }
    @Rescue({ as: Other })
    innerMethod() {
      raise(new Base('two\nlines'));
    }
  }
  const { stack } = thrownBy(() => new Service().outerMethod());
  expect(stack).toMatch(/^Error: two\nlines\n {4}at .*outerMethod .*stacks\.test\.ts/);
  expect(stack).not.toContain(SOURCE);
});

test.for([0, 1])('under a limit of %i, a translated error has that many frames', (limit) => {
  onTestFinished(() => void (Error.stackTraceLimit = DEFAULT_LIMIT));
  Error.stackTraceLimit = limit;
  const { stack } = thrownBy(guard(fail, Rescue({ as: Other })));
  expect(stack.split('\n').slice(1)).toEqual(
    Array(limit).fill(expect.stringContaining('thrownBy')),
  );
});

test('where `Error` has no limit, as in Firefox, a translation sets none', () => {
  onTestFinished(() => void (Error.stackTraceLimit = DEFAULT_LIMIT));
  delete Error.stackTraceLimit;
  expect(thrownBy(guard(fail, Rescue({ as: Other })))).toBeInstanceOf(Other);
  expect(Error).not.toHaveProperty('stackTraceLimit');
});

test('the limit is as it was after an `as` that throws', () => {
  thrownBy(guard(fail, Rescue({ as: fail })));
  expect(Error.stackTraceLimit).toBe(DEFAULT_LIMIT);
});

test("a cause's stack that the error has appended to its own is kept", () => {
  const as = (cause) => {
    const error = new Other();
    error.stack += `\nCaused by ${cause.stack}`;
    return error;
  };
  expect(thrownBy(guard(fail, Rescue({ as }))).stack).toMatch(/Caused by Error.*\n +at .*fail/);
});

test('a long stack that has none of our frames is left as it is', () => {
  const stack = `Error${'\n    at run (app.js:1:1)'.repeat(2 * DEFAULT_LIMIT)}`;
  const as = () => Object.assign(new Other(), { stack });
  expect(thrownBy(guard(fail, Rescue({ as }))).stack).toBe(stack);
});

test("where all code is in one file, a translated error loses only the frames between the library's ends", () => {
  const { prepareStackTrace } = Error;
  onTestFinished(() => void (Error.prepareStackTrace = prepareStackTrace));
  const frames = ['app.js:9:99', 'app.js:10:4', 'app.js:20:51', 'app.js:21:1', 'other.js:15:1'];
  const ours = ['app.js:10:6', 'app.js:15:1', 'app.js:20:49'];
  const stackOf = (positions) =>
    ['Error', ...positions.map((each) => `    at run (${each})`)].join('\n');
  Error.prepareStackTrace = (error, [top]) => {
    if (error instanceof Other) return stackOf([...ours, ...frames, ...ours]);
    return stackOf([top.getFileName().endsWith('index.ts') ? 'app.js:20:50' : 'app.js:10:5']);
  };
  const error = thrownBy(guard(() => raise(new Base()), Rescue({ as: Other })));
  expect(error.stack).toBe(stackOf(frames));
});

/** The stack of the error that `as` makes, two calls deep, of an error with this message. */
function stackFor(message, as = Other) {
  const load = guard(() => raise(new Base(message)), Rescue({ as }));
  const service = () => [load()];
  const controller = () => [service()];
  return thrownBy(controller).stack;
}

/** Frames as our own look, for a message that holds a stack. */
const ourFrames = guard(
  () => new Error().stack,
  Ensure(() => {}),
)()
  .split('\n')
  .slice(1);

/** An engine may write the stack only when it is first read, so this reads it. */
const reworded = (error) => Object.assign(error, { stack: error.stack, message: 'reworded' });

function expectWhole(message, as) {
  const stack = stackFor(message, as);
  const head = `Error: ${message}\n`;
  expect(stack.startsWith(head)).toBe(true);
  const frames = { stack: stack.slice(head.length) };
  expect(callersIn(frames)).toEqual(['service', 'controller']);
  expect(frames.stack).not.toContain(SOURCE);
  return framesIn(frames);
}

test.for(['\tat com.shop.Dao.run(Dao.java:7)', 'app@db:5432', '    at run (app.js:1:1)'])(
  'a message that ends in 14 lines like %j stays whole, and so do the callers',
  (line) => {
    expect(expectWhole(`failed${`\n${line}`.repeat(14)}`, Other)).toBe(DEFAULT_LIMIT);
  },
);

test('for any message, the stack keeps it whole and keeps the callers', () => {
  const lookalike = fc.constantFrom(
    ...ourFrames,
    '\tat Dao.run(Dao.java:7)',
    'a@b:1:2',
    'Error',
    '',
  );
  const line = fc.oneof(lookalike, lookalike, fc.string({ unit: 'binary' }));
  const message = fc
    .tuple(
      fc.array(line, { minLength: 1, maxLength: 30, size: 'max' }),
      fc.constantFrom('\n', '\r\n'),
    )
    .map(([lines, separator]) => lines.join(separator))
    .filter(Boolean);
  const as = fc.constantFrom(Other, (error) => new Other(error.message));
  fc.assert(
    fc.property(message, as, (...args) => expectWhole(...args) === DEFAULT_LIMIT),
    { seed: 1, numRuns: 300 },
  );
});

// The benchmark shows the time. Work that grew with the square of this would outlast the test.
test('a message with 100,000 email addresses stays whole, also if it is then replaced', () => {
  const message = `duplicates: ${'ada@example.com, '.repeat(100_000)}`;
  expectWhole(message, Other);
  expectWhole(message, () => reworded(new Other(message)));
});

test('if the message is changed once the stack has been written, no line of the old one is lost', () => {
  const message = `failed${'\n    at run (app.js:1:1)'.repeat(14)}`;
  const as = () => reworded(new Other(message));
  expect(expectWhole(message, as)).toBeGreaterThanOrEqual(DEFAULT_LIMIT);
});

test("what follows the error's own frames is left as it is, even if it holds ours", () => {
  const appended = ['', 'Caused by app@db:5432', ...ourFrames, ...ourFrames].join('\n');
  const as = () => {
    const error = new Other();
    error.stack += appended;
    return error;
  };
  const stack = stackFor('failed', as);
  expect(stack.endsWith(appended)).toBe(true);
  expect(stack.slice(0, -appended.length)).not.toContain(SOURCE);
});

test('an inherited stack does not become enumerable, and an enumerable one stays so', () => {
  const translated = (as) => thrownBy(guard(fail, Rescue({ as })));
  const heir = translated(() => Object.create(new Other()));
  const listed = translated(() =>
    Object.defineProperty(new Other(), 'stack', { enumerable: true }),
  );
  expect([Object.keys(heir), Object.keys(listed)]).toEqual([[], ['stack']]);
  expect(heir.stack + listed.stack).not.toContain(SOURCE);
});

test('our frames are also taken from a stack that is written as `name@place`', () => {
  const { prepareStackTrace } = Error;
  onTestFinished(() => void (Error.prepareStackTrace = prepareStackTrace));
  Error.prepareStackTrace = (_error, sites) =>
    sites
      .map((at) => `${at.getFunctionName()}@${at.getFileName()}:${at.getLineNumber()}:1\n`)
      .join('');
  const stack = stackFor('1');
  expect(stack).toMatch(/^service@.*\ncontroller@/);
  expect(stack).not.toContain(SOURCE);
});

test('an error whose message is no string loses our frames too', () => {
  const stack = stackFor('failed', () => Object.assign(new Other(), { message: ['too short'] }));
  expect(callersIn({ stack })).toEqual(['service', 'controller']);
  expect(stack).not.toContain(SOURCE);
});

test("a retry's frames push the callers out of an error that is made before the first await", async () => {
  async function callersWith(attempts) {
    const load = guard(async () => fail(), Retry({ attempts, delay: false }));
    const service = async () => [await load()];
    const controller = async () => [await service()];
    return callersIn(await rejectionOf(controller()));
  }
  expect([await callersWith(1), await callersWith(2)]).toEqual([['service', 'controller'], null]);
});
