/** The one function that stands for a scope. Every covered call starts here. */

import { isGenerator } from '../language/functions.js';
import type { Method } from '../language/values.js';
import { isAnyFrameOpen } from './context.js';
import { deliver, failed, pending, type Ending } from './ending.js';
import { afterNativePromise, afterValue } from './fast-paths.js';
import { finish } from './finish.js';
import type { Plan } from './plan.js';
import { callGenerator } from './results/generator.js';
import { attemptWithin, runAfterAttempt, runBeforeAttempt } from './run.js';
import { nextNumber } from './sightings.js';
import { endingOf } from './steps/retry.js';
import { admit } from './steps/signals.js';

/** The plan is asked for at each call, so that a class's wrapper outlives a change of its rules. */
export function wrap(original: Method, currentPlan: () => Plan): Method {
  // Written as methods because, like the members they replace, those are no constructors.
  const wrappers: Record<'generator' | 'method', Method> = {
    generator(...args) {
      return callGenerator(runBeforeAttempt(currentPlan(), this, args));
    },

    // It calls the body itself, to add just one frame to a stack. `args` is only ever spread, so
    // that the engine need not build it for a call that succeeds.
    method(...args) {
      const plan = currentPlan();
      if (plan.actsFirst || (plan.isClassWide && isAnyFrameOpen())) {
        return deliver(prepareAndCall(plan, this, ...args));
      }
      const number = plan.isNumbered ? nextNumber() : 0;
      let value: unknown;
      try {
        value = Reflect.apply(plan.body(), this, args);
      } catch (thrown) {
        return deliver(finish(runAfterAttempt(plan, this, number, ...args), failed(thrown)));
      }
      return plan.isAsync && value instanceof Promise
        ? afterNativePromise(plan, this, number, value, ...args)
        : afterValue(plan, this, number, value, ...args);
    },
  };
  return isGenerator(original) ? wrappers.generator : wrappers.method;
}

/** The way in for a call that a signal may forbid, or that some class rules may skip. */
function prepareAndCall(plan: Plan, receiver: unknown, ...args: unknown[]): Ending {
  const run = runBeforeAttempt(plan, receiver, args);
  const forbidden = admit(run);
  if (forbidden === undefined) return finish(run, endingOf(run, attemptWithin(run)));
  // An async method rejects; it never throws.
  return finish(run, plan.isAsync ? pending(Promise.resolve(), () => forbidden) : forbidden);
}
