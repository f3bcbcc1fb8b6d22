/** The `try` of a scope: takes a call from the end of an attempt to `rescue` or `finish`. */

import { apply } from '../language/kinds.js';
import { isThenable } from '../language/values.js';
import { finish } from './ensure.js';
import { rescue } from './rescue.js';
import { retry } from './retry.js';
import type { Run } from './run.js';
import { follow } from './thenable.js';

export const afterReturn = (run: Run, result: unknown): unknown => {
  if (!isThenable(result)) return finish(run, 'returned', result);
  // An async function's promise has no extra members to keep.
  if (run.async) return settle(run, result);
  run.async = true;

  return follow(result, (promise, replay) => {
    // A lazy thenable may be executed more than once. Each time is a run of its own, whose new
    // attempts repeat what the caller chained. The first takes the ensurers: they run once per call.
    const fork = { ...run, body: () => replay(apply(run.body, run.self, run.args)) };
    run.done = true;
    return settle(fork, promise);
  });
};

/** Also takes a run that has made no attempt yet. */
export const afterThrow = (run: Run, thrown?: unknown): unknown => {
  run.thrown = thrown;
  if (run.attempts && !run.scope.Retry) return rescue(run);
  // `retry` only says how to go on, so that what happens next stays sync in a sync call.
  let next = (): unknown => rescue(run);
  const retried = retry(
    run,
    (result) => (next = () => afterReturn(run, result)),
    (error) => (next = () => finish(run, 'threw', error)),
  );
  return run.async ? retried.then(() => next()) : next();
};

const settle = (run: Run, promise: PromiseLike<unknown>): PromiseLike<unknown> =>
  promise.then(
    (value) => finish(run, 'returned', value),
    (thrown: unknown) => afterThrow(run, thrown),
  );
