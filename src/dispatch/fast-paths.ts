/**
 * Short cuts for calls that succeed. Each does what `finish` would, without a run or its steps.
 * The factors say how much slower a row of `npm run bench` is without the short cut.
 */

import { isThenable } from '../language/promises.js';
import type { Method } from '../language/values.js';
import { concludeAsync } from './drive.js';
import { deliver, failed, returned } from './ending.js';
import { emit } from './events.js';
import { finish } from './finish.js';
import { methodNamed } from './handlers.js';
import type { Plan } from './plan.js';
import { runAfterAttempt, waiting, type Run } from './run.js';
import { endingOf } from './steps/retry.js';

export function afterValue(
  plan: Plan,
  receiver: unknown,
  number: number,
  value: unknown,
  ...args: unknown[]
): unknown {
  if (!isThenable(value)) {
    // No rule has anything to do: 30×.
    if (!plan.actsOnSuccess) return value;

    // One named ensurer is all there is to run: 12×.
    const ensurer = loneEnsurerOf(plan, receiver);
    if (ensurer !== undefined) {
      try {
        ensurer.call(receiver);
        return value;
      } catch (thrown) {
        escape(runAfterAttempt(plan, receiver, number, ...args), thrown);
      }
    }
  }
  const run = runAfterAttempt(plan, receiver, number, ...args);
  return deliver(finish(run, endingOf(run, returned(value))));
}

/** An async function's promise need not be searched for extra members: 7×. */
export function afterNativePromise(
  plan: Plan,
  receiver: unknown,
  number: number,
  promise: Promise<unknown>,
  ...args: unknown[]
): unknown {
  const onRejected = (thrown: unknown): unknown =>
    concludeAsync(waiting(runAfterAttempt(plan, receiver, number, ...args)), failed(thrown));
  if (!plan.actsOnSuccess) return promise.then(undefined, onRejected);

  const start = (): Run => waiting(runAfterAttempt(plan, receiver, number, ...args));
  return promise.then((value) => {
    // One named ensurer is all there is to run: 4×.
    const ensurer = loneEnsurerOf(plan, receiver);
    if (ensurer === undefined) return concludeAsync(start(), returned(value));
    const onFault = (thrown: unknown): never => escape(start(), thrown);
    try {
      const work = ensurer.call(receiver);
      return isThenable(work) ? Promise.resolve(work).then(() => value, onFault) : value;
    } catch (thrown) {
      return onFault(thrown);
    }
  }, onRejected);
}

function loneEnsurerOf({ loneEnsurer }: Plan, receiver: unknown): Method | undefined {
  return loneEnsurer === undefined ? undefined : methodNamed(receiver, loneEnsurer);
}

function escape(run: Run, thrown: unknown): never {
  emit(run, 'escaped', thrown, undefined);
  throw thrown;
}
