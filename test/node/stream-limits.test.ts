// The limits that the manual states for generators and Observables, and for the streams around them.
import { Readable } from 'node:stream';
import { Ensure, guard, Report, Rescue, Retry } from 'rescata';
import { FollowObservables } from 'rescata/rxjs';
import { concat, defer, lastValueFrom, of, retry, take, throwError, toArray } from 'rxjs';
import { expect, test } from 'vitest';
import { readAll } from '../behaviour/iterating.js';
import { Base, fail, rejectionOf, sleep, thrownBy } from '../behaviour/probes.js';

async function* endless() {
  for (;;) yield await sleep().then(() => 'text');
}

test('a cancelled web stream is a break, and a destroyed `Readable.from` is an error of the method', async () => {
  const log = [];
  const each = guard(
    endless,
    Report(() => log.push('reported')),
    Ensure((_self, call) => log.push(call.outcome, call.closed)),
  );
  const reader = ReadableStream.from(each()).getReader();
  await reader.read();
  await reader.cancel();
  expect(log.splice(0)).toEqual(['returned', true]);

  const stream = Readable.from(each()).on('error', () => {});
  stream.once('data', () => stream.destroy(new Base()));
  await new Promise((resolve) => stream.on('close', resolve));
  expect(log).toEqual(['reported', 'threw', undefined]);
});

test("a feed dies at its third drop under `@Retry`, and goes on under RxJS's `resetOnSuccess`", async () => {
  const connect = () =>
    concat(
      of('news'),
      throwError(() => new Base()),
    );
  const five = (feed) => lastValueFrom(feed.pipe(take(5), toArray()));
  expect(await rejectionOf(five(guard(connect, FollowObservables(), Retry())()))).toBeInstanceOf(
    Base,
  );
  expect(await five(defer(connect).pipe(retry({ count: 2, resetOnSuccess: true })))).toHaveLength(
    5,
  );
});

test("a generator's rescuer that calls the method again nests, until the stack overflows", async () => {
  let calls = 0;
  const each = guard(
    function* () {
      calls++;
      yield fail();
    },
    Rescue({ in: Base, with: () => each() }),
  );
  expect((await readAll(each())).thrown).toBeInstanceOf(RangeError);
  expect(calls).toBeGreaterThan(100);
});

test("if an async generator's parameters throw, its async ensurer is not awaited", async () => {
  const log = [];
  const each = guard(
    async function* (value = fail()) {
      yield value;
    },
    Ensure(() => sleep().then(() => log.push('ensured'))),
  );
  expect([thrownBy(each), [...log]]).toEqual([expect.any(Base), []]);
  await sleep();
  expect(log).toEqual(['ensured']);
});

test('an error that is thrown while a break closes a generator is rescued', async () => {
  const log = [];
  async function* body() {
    try {
      yield 'text';
    } finally {
      fail();
    }
  }
  for await (const text of guard(
    body,
    Rescue(() => log.push('rescued')),
  )())
    if (text) break;
  expect(log).toEqual(['rescued']);
});
