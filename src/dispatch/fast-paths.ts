/**
 * Short cuts for calls that succeed. Each does what `finish` would, without a run or its steps. The
 * times are what a call costs without it; docs/performance.md has the times with it.
 */

import { isThenable } from '../language/promises.js';
import { concludeAsync } from './drive.js';
import { deliver, failed, returned } from './ending.js';
import { emit } from './events.js';
import { finish } from './finish.js';
import { findMethod } from './handlers.js';
import type { Plan } from './plan.js';
import { runAfterAttempt, selfOf, waiting } from './run.js';
import { endingOf } from './steps/retry.js';

export function afterValue(
  plan: Plan,
  receiver: unknown,
  number: number,
  value: unknown,
  ...args: unknown[]
): unknown {
  if (!isThenable(value)) {
    // No rule has anything to do.
    if (!plan.actsOnSuccess) return value;

    // One named ensurer is all there is to run.
    const self = selfOf(plan, receiver);
    const ensurer = plan.loneEnsurer === undefined ? undefined : findMethod(self, plan.loneEnsurer);
    if (ensurer !== undefined) {
      try {
        ensurer.call(self);
        return value;
      } catch (thrown) {
        emit(runAfterAttempt(plan, receiver, number, ...args), 'escaped', thrown, undefined);
        throw thrown;
      }
    }
  }
  const run = runAfterAttempt(plan, receiver, number, ...args);
  return deliver(finish(run, endingOf(run, returned(value))));
}

/** An async function's promise has no extra members, and most rules need only its rejection. */
export function afterNativePromise(
  plan: Plan,
  receiver: unknown,
  number: number,
  promise: Promise<unknown>,
  ...args: unknown[]
): unknown {
  const start = () => waiting(runAfterAttempt(plan, receiver, number, ...args));
  return promise.then(
    plan.actsOnSuccess ? (value) => concludeAsync(start(), returned(value)) : undefined,
    (thrown) => concludeAsync(start(), failed(thrown)),
  );
}
