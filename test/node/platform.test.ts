import { AsyncLocalStorage } from 'node:async_hooks';
import { execFile } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { Transform } from 'node:stream';
import { promisify, types } from 'node:util';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { applyRules, causedBy, Ensure, guard, Report, Rescue, Retry } from 'rescata';
import { expect, onTestFinished, test, vi } from 'vitest';
import {
  Base,
  consoleErrors,
  Other,
  raise,
  rejectionOf,
  sleep,
  takes,
  thrownBy,
} from '../behaviour/probes.js';
import { unhandledRejections } from './rejections.js';

test("built-in classes match their twins from other realms, and those twins' subclasses", () => {
  expect(takes({ in: TypeError }, runInNewContext('new TypeError()'))).toBe(true);
  expect(takes({ in: TypeError }, runInNewContext('new (class extends TypeError {})()'))).toBe(
    true,
  );
  expect(takes({}, runInNewContext('new RangeError()'))).toBe(true);
  expect(takes({ in: TypeError }, runInNewContext('new RangeError()'))).toBe(false);
  expect(
    takes({ in: causedBy(URIError) }, runInNewContext('new AggregateError([new URIError()])')),
  ).toBe(true);
});

test('matchers, options and handlers may come from another realm', () => {
  const options = runInNewContext(
    '({ in: [class extends Error {}, { message: /far/ }], with() { return "rescued"; } })',
  );
  expect(guard(raise, Rescue(options))(new Error('far'))).toBe('rescued');
});

test('a promise from another realm is followed at once, and stays a real promise', async () => {
  const ensurer = vi.fn();
  const promise = guard(
    () => runInNewContext('Promise.reject(new Error())'),
    Rescue(() => 'rescued'),
    Ensure(ensurer),
  )();
  await sleep();
  expect([ensurer.mock.calls.length, types.isPromise(promise), await promise]).toEqual([
    1,
    true,
    'rescued',
  ]);
});

test('async context is kept, and its marks do not count as extra members', async () => {
  const storage = new AsyncLocalStorage();
  const run = guard(
    () => Promise.reject(new Base()),
    Retry({ delay: 1 }),
    Rescue(() => storage.getStore()),
  );
  const promise = storage.run('request', run);
  expect([types.isPromise(promise), await promise]).toEqual([true, 'request']);
  storage.disable();
});

test('async context is on only while a class handler or an `outermost` call is under way', async () => {
  const run = vi.spyOn(AsyncLocalStorage.prototype, 'run');
  onTestFinished(() => run.mockRestore());
  @Retry({ when: () => true })
  @Rescue({ in: Other, with: () => sleep() })
  class Service {
    @Report(() => {})
    @Ensure(async () => {})
    async run(error) {
      throw error;
    }
  }
  await rejectionOf(new Service().run(new Base()));
  expect(run).not.toHaveBeenCalled();

  const rescuing = new Service().run(new Other());
  while (run.mock.calls.length === 0) await null;
  const [storage] = run.mock.contexts;
  expect(storage.getStore()).toBeUndefined();
  expect(storage.enabled).not.toBe(false);
  await rescuing;
  expect(storage.enabled).not.toBe(true);
});

test('a promisified execFile keeps its child', async () => {
  const promise = guard(
    promisify(execFile),
    Rescue((error) => error.signal),
  )(process.execPath, ['-e', 'setTimeout(() => {}, 60000)']);
  promise.child.kill();
  expect(await promise).toBe('SIGTERM');
});

test('an unrescued rejection that nobody handles surfaces exactly once', async () => {
  const error = new Other();
  const reject = () => Promise.reject(error);
  const rules = [Rescue({ in: Base, with: () => {} }), Report(() => {}), Retry(), Ensure(() => {})];
  for (const body of [
    reject,
    async () => reject(),
    () => Object.assign(reject(), { cancel: async () => {} }),
  ]) {
    for (const some of [rules, rules.slice(0, 1)]) {
      expect(
        await unhandledRejections(() => void guard(guard(body, ...some), ...some)().cancel?.()),
      ).toEqual([error]);
      expect(await unhandledRejections(() => guard(body, ...some)().catch(() => {}))).toEqual([]);
    }
  }
});

test("a rejection handled through an extra member's promise does not surface again", async () => {
  const request = () => {
    const response = Promise.reject(new Other());
    return Object.assign(response, { json: () => response.then(JSON.parse) });
  };
  const get = guard(
    request,
    Report(() => {}),
  );
  expect(
    await unhandledRejections(() =>
      get()
        .json()
        .catch(() => {}),
    ),
  ).toEqual([]);
  expect(await unhandledRejections(() => void get().json())).toHaveLength(1);
});

test('a rejection that the caller can only get by iterating does not surface again', async () => {
  const get = guard(
    (result) => Object.assign(Promise.reject(new Other()), { items: () => result }),
    Report(() => {}),
  );
  for (const [result, count] of [
    [{ next() {} }, 0],
    [{ [Symbol.asyncIterator]() {} }, 0],
    [{}, 1],
  ]) {
    expect(await unhandledRejections(() => get(result).items())).toHaveLength(count);
  }
});

test("a class-wide async handler's rejection surfaces once if nobody awaits it, else not at all", async () => {
  const error = new Other();
  const reject = async () => raise(error);
  for (const [rule, name, expected] of [
    [Ensure(reject), 'now', [error]],
    [Ensure(reject), 'later', []],
    [Rescue(reject), 'now', []],
    [Report(reject), 'now', []],
  ]) {
    @rule
    class Service {
      now() {
        throw new Base();
      }
      async later() {}
    }
    const call = () =>
      consoleErrors(() => Promise.allSettled([(async () => new Service()[name]())()]));
    expect(await unhandledRejections(call)).toEqual(expected);
  }
});

test("a translated error's stack has the user's frames and none of ours", () => {
  @Ensure(() => {})
  class Service {
    outerMethod() {
      this.innerMethod();
    }
    @Rescue({ as: Other })
    innerMethod() {
      raise(new Base('two\nlines'));
    }
  }
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 50;
  const { stack } = thrownBy(() => new Service().outerMethod());
  Error.stackTraceLimit = stackTraceLimit;
  expect(stack).toMatch(/^Error: two\nlines\n {4}at .*outerMethod .*platform\.test\.ts/);
  expect(stack).not.toContain(new URL('../../src', import.meta.url).pathname);
});

test("class rules leave Node's emitters and streams alone", () => {
  for (const BuiltIn of [EventEmitter, Transform]) {
    @Rescue(() => {})
    class Service extends BuiltIn {
      own() {}
    }
    expect(Reflect.ownKeys(Service.prototype)).toEqual(['constructor', 'own']);
  }
});

test('spies work on a covered method, on its handler and on its parent', () => {
  const ensurer = vi.fn();
  @Ensure(ensurer)
  class Parent {
    @Rescue('recover')
    run() {
      raise(new Base());
    }
    recover() {}
  }
  @Report(() => {})
  class Child extends Parent {}
  const child = new Child();
  const spies = [Parent.prototype, Child.prototype, child].map((holder) => vi.spyOn(holder, 'run'));
  vi.spyOn(child, 'recover').mockReturnValue('mocked');
  expect(child.run()).toBe('mocked');
  for (const spy of [...spies, ensurer]) expect(spy).toHaveBeenCalledTimes(1);
});

test('a spy may give an inherited async method a plain result', () => {
  class Parent {
    async run() {}
  }
  @Report(() => {})
  class Child extends Parent {}
  vi.spyOn(Parent.prototype, 'run').mockReturnValue('plain');
  expect(new Child().run()).toBe('plain');
});

test('dropped classes, instances and errors are collected, and their parent carries on', async () => {
  @Report(() => {})
  class Parent {}
  const dropped = (() => {
    @Rescue('recover')
    class Child extends Parent {
      @Report(() => {})
      @Retry()
      run(error) {
        raise(error);
      }
      recover() {}
    }
    const [child, error] = [new Child(), new Base()];
    child.run(error);
    return [Child, child, error].map((value) => new WeakRef(value));
  })();
  setFlagsFromString('--expose-gc');
  await vi.waitFor(async () => {
    await sleep();
    runInNewContext('gc')();
    expect(dropped.filter((weak) => weak.deref())).toHaveLength(0);
  }, 10_000);
  expect(applyRules(Parent, Retry())).not.toThrow();
});

test('a second copy of the library shares its listeners with the first', async () => {
  vi.resetModules();
  const copy = await import('rescata');
  const listener = vi.fn();
  const unsubscribe = copy.subscribe(listener);
  guard(
    raise,
    Rescue(() => {}),
  )(new Base());
  unsubscribe();
  expect([copy.guard === guard, listener.mock.calls.length]).toEqual([false, 1]);
});

test('promises that were made under `outermost`, and are kept, do not keep their objects', async () => {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const cache = [];
  class Session {
    async load() {
      cache.push(Promise.resolve());
    }
  }
  applyRules(Session, Rescue({ outermost: true, with() {} }));
  async function use() {
    const session = new Session();
    await session.load();
    return new WeakRef(session);
  }
  const references = await Promise.all(Array.from({ length: 1000 }, use));
  // On a busy machine the engine may hold one of them through a single collection.
  await vi.waitFor(async () => {
    await sleep();
    collect();
    expect([cache.length, references.filter((weak) => weak.deref()).length]).toEqual([1000, 0]);
  }, 5_000);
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
