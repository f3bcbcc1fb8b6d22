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
  const ensurer =
    (index || !run.done) && (outcome === 'returned' ? run.scope.success : run.scope.failure)[index];
  run.done = true;
  if (!ensurer) {
    if (!failed) return value;
    emit(run, 'escaped', value);
    throw value;
  }
  let method: Method | undefined;
  const next = (): unknown => finish(run, outcome, value, failed, index + 1);
  // The refusal of a missing ensurer already holds the earlier error, as its cause.
  const fail = (error: unknown): unknown =>
    finish(run, outcome, failed && method ? suppress(error, value) : error, true, index + 1);
  try {
    method = resolveHandler(run, ensurer, '@Ensure "with"', failed ? value : run.thrown);
    const result = isFunction(ensurer)
      ? method.call(run.self, run.self, { ...callOf(run), outcome })
      : method.call(run.self);
    if (run.async && isThenable(result)) return Promise.resolve(result).then(next, fail);
  } catch (error) {
    return fail(error);
  }
  return next();
};
