/** The `finally` of a scope. */

import { suppress } from '../language/suppress.js';
import { isFunction, isThenable, type Method } from '../language/values.js';
import type { Outcome } from '../types/call.js';
import { emit } from './observe.js';
import { callOf, resolveHandler, type Run } from './run.js';

/**
 * Runs the ensurers from `index` on, then returns `value` or, if `failed`, throws it. An ensurer
 * that throws changes those two, but not the `outcome` that the others see.
 */
export const finish = (
  run: Run,
  outcome: Outcome,
  value?: unknown,
  failed = outcome === 'threw',
  index = 0,
): unknown => {
  const ensurers =
    run.done && !index ? [] : outcome === 'returned' ? run.scope.success : run.scope.failure;
  run.done = true;
  while (index < ensurers.length) {
    const ensurer = ensurers[index++]!;
    let method: Method | undefined;
    try {
      method = resolveHandler(run, ensurer, '@Ensure "with"', failed ? value : run.thrown);
      const result = isFunction(ensurer)
        ? method.call(run.self, run.self, { ...callOf(run), outcome })
        : method.call(run.self);
      if (run.async && isThenable(result)) {
        return Promise.resolve(result).then(
          () => finish(run, outcome, value, failed, index),
          (error: unknown) =>
            finish(run, outcome, failed ? suppress(error, value) : error, true, index),
        );
      }
    } catch (error) {
      // The refusal of a missing ensurer already holds the earlier error, as its cause.
      value = failed && method ? suppress(error, value) : error;
      failed = true;
    }
  }
  if (!failed) return value;
  emit(run, 'escaped', value);
  throw value;
};
