/**
 * The generators that a caller holds. The two differ only in their `await`s, and decide nothing:
 * `start` and `conclude` each give either the next segment or the return value.
 * `finally` is the only place that sees an early `return()`.
 */

import { isThenable } from '../../../language/promises.js';
import { failed, returned, type Ending, type Result } from '../../ending.js';
import { Segment } from '../../iteration/segment.js';

type Start = () => unknown;

type Conclude = (ending: Ending) => unknown;

export function* iterate(start: Start, conclude: Conclude): Generator<unknown, unknown> {
  let next = start();
  while (Segment.is(next)) {
    let result: Result | undefined;
    try {
      result = returned(yield* next);
    } catch (thrown) {
      result = failed(thrown);
    } finally {
      if (result === undefined) conclude(next.settle(returned(undefined)));
    }
    next = conclude(next.settle(result));
  }
  return next;
}

export async function* iterateAsync(
  start: Start,
  conclude: Conclude,
): AsyncGenerator<unknown, unknown> {
  let next = start();
  // A needless `await` would keep the body from starting during the caller's first `next()`.
  if (isThenable(next)) next = await next;
  while (Segment.is(next)) {
    let result: Result | undefined;
    try {
      result = returned(yield* next);
    } catch (thrown) {
      result = failed(thrown);
    } finally {
      if (result === undefined) await conclude(next.settle(returned(undefined)));
    }
    next = await conclude(next.settle(result));
  }
  return next;
}
