/** The one function that stands for a scope. Every covered call starts here. */

import { isGenerator } from '../language/functions.js';
import { isThenable } from '../language/promises.js';
import type { Method } from '../language/values.js';
import {
  attemptOnce,
  endingOfAttempt,
  stateAfterAttempt,
  stateBeforeAttempt,
  type CallState,
} from './call-state.js';
import { concludeAsync } from './driver.js';
import { deliver, failed, pending, returned, type Ending, type Result } from './ending.js';
import { isAnyFrameOpen } from './nesting/context.js';
import { nextId } from './nesting/ids.js';
import type { Plan } from './plan.js';
import { callGenerator } from './results/generator/generator.js';
import { beginFirstAttempt } from './retry/signals.js';
import { holdStreams } from './retry/stream-arguments.js';
import { concludeSync } from './sync-call.js';

/** The plan is asked for at each call, so that a class's wrapper outlives a change of its rules. */
export function wrap(original: Method, currentPlan: () => Plan): Method {
  // Written as methods because, like the members they replace, those are no constructors.
  const wrappers: Record<'generator' | 'method', Method> = {
    generator(...args) {
      return callGenerator(currentPlan(), this, args);
    },

    // It calls the body itself, to add just one frame to a stack. `args` is only ever spread, so
    // that the engine need not build it for a call that succeeds.
    method(...args) {
      const plan = currentPlan();
      if (
        plan.actsFirst ||
        (plan.isClassWide && isAnyFrameOpen()) ||
        (plan.hasRetries && holdStreams(...args))
      ) {
        return deliver(prepareAndCall(plan, this, ...args));
      }
      const callId = plan.needsId ? nextId() : 0;
      let value: unknown;
      try {
        value = Reflect.apply(plan.body(), this, args);
      } catch (thrown) {
        return afterBody(plan, this, callId, failed(thrown), ...args);
      }
      if (!plan.actsOnSuccess) {
        // No rule has anything to do unless the call fails, so it needs no state until then.
        if (isOwnPromise(plan, value)) return watchForRejection(plan, this, callId, value, ...args);
        if (!isThenable(value)) return value;
      }
      return afterBody(plan, this, callId, returned(value), ...args);
    },
  };
  return isGenerator(original) ? wrappers.generator : wrappers.method;
}

/** The way in for a call that a signal may forbid, that class rules may skip, or that has streams. */
function prepareAndCall(plan: Plan, receiver: unknown, ...args: unknown[]): Ending {
  const state = stateBeforeAttempt(plan, receiver, args);
  const verdict = beginFirstAttempt(state);
  if (verdict.kind === 'proceed') return afterAttempt(state, attemptOnce(state));
  // An async method rejects; it never throws.
  const ending = plan.isWrittenAsync ? pending(Promise.resolve(), () => verdict) : verdict;
  return concludeSync(state, ending);
}

/** Kept out of the wrapper, which the engine inlines only while it is small. That is worth 8×. */
function afterBody(
  plan: Plan,
  receiver: unknown,
  callId: number,
  result: Result,
  ...args: unknown[]
): unknown {
  return deliver(afterAttempt(stateAfterAttempt(plan, receiver, callId, args), result));
}

function afterAttempt(state: CallState, result: Result): Ending {
  if (result.kind === 'failed' || !isOwnPromise(state.plan, result.value)) {
    return concludeSync(state, endingOfAttempt(state, result));
  }
  const outcome = result.value.then(
    (value) => concludeAsync(state, returned(value)),
    (thrown) => concludeAsync(state, failed(thrown)),
  );
  return returned(outcome);
}

function watchForRejection(
  plan: Plan,
  receiver: unknown,
  callId: number,
  promise: Promise<unknown>,
  ...args: unknown[]
): unknown {
  return promise.then(undefined, (thrown) =>
    concludeAsync(stateAfterAttempt(plan, receiver, callId, args), failed(thrown)),
  );
}

/** The promise that an async function makes needs no adapter: it has no extra members. */
function isOwnPromise(plan: Plan, value: unknown): value is Promise<unknown> {
  return plan.isAsync && value instanceof Promise;
}
