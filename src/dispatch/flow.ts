/** The `try` of a scope: takes a call from the end of an attempt to `rescue` or `finish`. */

import { apply } from '../language/kinds.js';
import { isThenable } from '../language/values.js';

import { finish } from './ensure.js';
import { rescue } from './rescue.js';
import { prepareAttempt } from './retry.js';
import type { Run } from './run.js';
import { runAwaiting, runNow, type Steps } from './steps.js';
import { follow } from './thenable.js';

export const afterReturn = (run: Run, result: unknown): unknown => {
  if (!isThenable(result)) return finish(run, 'returned', result);
  // An async function's promise has no extra members to keep.
  if (run.async) return settle(run, result);
  run.async = true;

  return follow(result, (promise, replay) => {
    if (!replay) return settle(run, promise);
    // Each execution of a lazy thenable is a run of its own, whose new attempts repeat what the
    // caller chained. The first takes the ensurers, which run once per call.
    const fork = { ...run, body: () => replay(apply(run.body, run.self, run.args)) };
    run.done = true;
    return settle(fork, promise);
  });
};

export const afterThrow = (run: Run, thrown?: unknown): unknown => {
  run.thrown = thrown;
  return run.scope.Retry ? (run.async ? runAwaiting : runNow)(attempts(run)) : rescue(run);
};

const settle = (run: Run, promise: PromiseLike<unknown>): PromiseLike<unknown> =>
  promise.then(
    (value) => finish(run, 'returned', value),
    (thrown: unknown) => afterThrow(run, thrown),
  );

function* attempts(run: Run): Steps<unknown> {
  for (;;) {
    let result: unknown;
    try {
      if (!(yield* prepareAttempt(run))) break;
    } catch (thrown) {
      return finish(run, 'threw', thrown);
    }
    try {
      run.attempts++;
      run.thrown = undefined;
      result = yield apply(run.body, run.self, run.args);
    } catch (thrown) {
      run.thrown = thrown;
      continue;
    }
    return afterReturn(run, result);
  }
  return rescue(run);
}
