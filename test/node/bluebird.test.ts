import Bluebird from 'bluebird';
import { Ensure, guard, Report, Rescue, Retry, subscribe } from 'rescata';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Base, consoleErrors, endsOf, Other, raise } from '../behaviour/probes.js';

Bluebird.config({ cancellation: true });

const pendingUntilCancelled = (log) =>
  new Bluebird((_resolve, _reject, onCancel) => onCancel(() => log.push('cancelled')));

/** Resolves once the library has told of such an event, and has started the wait or the attempt. */
const after = (type) =>
  new Promise((resolve) => onTestFinished(subscribe(type, () => setImmediate(resolve))));

test("the caller gets a Bluebird promise, whose methods work on the call's outcome", async () => {
  let calls = 0;
  const run = guard(
    () => (++calls < 3 ? Bluebird.reject(new Base()) : Bluebird.resolve([1])),
    Retry(),
  );
  const promise = run();
  expect(Object.getPrototypeOf(promise)).toBe(Bluebird.prototype);
  expect(await promise.map((item) => item + 1)).toEqual([2]);
  await expect(run().tap(() => raise(new Other()))).rejects.toBeInstanceOf(Other);
  expect(calls).toBe(4);
});

test('a catch for another class lets the rejection pass', async () => {
  const error = new Base();
  const run = guard(
    () => Bluebird.reject(error),
    Report(() => {}),
  );
  await expect(run().catch(RangeError, () => 'caught')).rejects.toBe(error);
});

test('its extra members are reachable, and its state is not taken for any', async () => {
  const rule = Rescue(() => 'rescued');
  const heard = Bluebird.delay(1);
  for (let count = 0; count < 3; count++) heard.then(() => {});
  const plain = guard(() => heard, rule)();
  expect(Object.keys(plain).filter((key) => /^\d/.test(key))).toEqual([]);

  const extended = () => Object.assign(Bluebird.reject(new Base()), { id_2: 7 });
  const promise = guard(extended, rule)();
  expect([await promise.get('length'), promise.id_2]).toEqual([7, 7]);
});

test('a cancel reaches the attempt that is under way; the ensurers run, and the promise never settles', async () => {
  for (const failures of [0, 1]) {
    const log = [];
    let calls = 0;
    const promise = guard(
      () => (calls++ < failures ? Bluebird.reject(new Base()) : pendingUntilCancelled(log)),
      Retry(),
      Rescue(() => log.push('rescued')),
      Ensure((_self, call) => log.push(call.outcome)),
    )();
    promise.then(
      () => log.push('settled'),
      () => log.push('settled'),
    );
    const logged = await consoleErrors(async () => {
      if (failures > 0) await after('retried');
      promise.cancel();
      await after('escaped');
    });
    expect([log, calls, logged]).toEqual([['cancelled', 'threw'], failures + 1, []]);
  }
});

test("after a cancel, an ensurer's error goes to the console", async () => {
  const error = new Other();
  const run = guard(
    () => pendingUntilCancelled([]),
    Ensure(() => raise(error)),
  );
  const [logged] = await consoleErrors(() => {
    run().cancel();
    return after('escaped');
  });
  expect(logged.error).toBe(error);
});

test('a cancel ends a wait, or lets a native attempt end; the ensurers run once', async () => {
  for (const delay of [3_600_000, 0]) {
    const log = [];
    let endAttempt;
    const attempts = [
      () => Bluebird.reject(new Base()),
      () => new Promise((_resolve, reject) => (endAttempt = () => reject(new Base()))),
    ];
    const promise = guard(
      () => attempts.shift()(),
      Retry({ delay }),
      Ensure((_self, call) => log.push(call.outcome, call.attempts)),
    )();
    await after(delay === 0 ? 'retried' : 'retryScheduled');
    const ended = after('escaped');
    // Bluebird tells of a cancellation in a later turn, from the first listener to the last.
    await new Promise((resolve) => {
      promise.finally(resolve);
      promise.cancel();
    });
    endAttempt?.();
    await ended;
    expect(log).toEqual(['threw', delay === 0 ? 2 : 1]);
  }
});

test('a promise that ends by itself is not cancelled', async () => {
  const cancel = vi.spyOn(Bluebird.prototype, 'cancel');
  await guard(() => Bluebird.delay(1), Retry())();
  expect(cancel).not.toHaveBeenCalled();
  cancel.mockRestore();
});

test('a cancel during a wait or a later attempt gives up as aborted', async () => {
  for (const delay of [undefined, 60_000]) {
    const attempts = [Bluebird.reject(new Base()), pendingUntilCancelled([])];
    const promise = guard(() => attempts.shift(), Retry({ delay }))();
    await after(delay ? 'retryScheduled' : 'retried');
    expect(
      await endsOf(() => {
        promise.cancel();
        return after('escaped');
      }),
    ).toEqual(['aborted']);
  }
});

test('a cancelled promise fails, so its call is not `closed`', async () => {
  const calls = [];
  const rule = Ensure((_self, call) => calls.push([call.outcome, 'closed' in call]));
  guard(() => pendingUntilCancelled([]), rule)().cancel();
  await after('escaped');
  expect(calls).toEqual([['threw', false]]);
});
