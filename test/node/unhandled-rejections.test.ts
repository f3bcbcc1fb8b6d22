import { Ensure, guard, Report, Rescue, Retry } from 'rescata';
import { expect, test } from 'vitest';
import { Base, consoleErrors, Other, raise } from '../behaviour/probes.js';
import { unhandledRejections } from './rejections.js';

test('an unrescued rejection that nobody handles surfaces exactly once', async () => {
  const error = new Other();
  const reject = () => Promise.reject(error);
  const rules = [
    Rescue({ in: Base, with: () => {} }),
    Report(() => {}),
    Retry({ delay: false }),
    Ensure(() => {}),
  ];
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
    [Retry({ delay: false, attempts: 2, report: reject }), 'now', []],
    [Retry({ delay: false, attempts: 2, report: reject, before: reject }), 'now', [error]],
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
