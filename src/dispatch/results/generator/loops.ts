/**
 * The generators that a caller holds. The two differ only in that one waits, and decide nothing:
 * `start` and `afterSegment` tell them how to go on.
 * `finally` is the only place that sees an early `return()`.
 */

import { isThenable } from '../../../language/promises.js';
import { failed, returned, type Ending, type Result } from '../../ending.js';
import { AsyncSegment, Segment } from '../../iteration/segment.js';

/**
 * How an iteration goes on: with a `Segment`, or else by returning this value. An async generator
 * may get a promise of either. A return value can be anything, so no narrower type holds them all.
 */
export type Continuation = unknown;

export type Start = () => Continuation;

type AfterSegment = (ending: Ending) => Continuation;

export function* iterate(start: Start, afterSegment: AfterSegment): Generator<unknown, unknown> {
  let next = start();
  while (Segment.is(next)) {
    let result: Result | undefined;
    try {
      result = returned(yield* next);
    } catch (thrown) {
      result = failed(thrown);
    } finally {
      if (result === undefined) afterSegment(next.settle(returned(undefined)));
    }
    next = afterSegment(next.settle(result));
  }
  return next;
}

export async function* iterateAsync(
  start: Start,
  afterSegment: AfterSegment,
): AsyncGenerator<unknown, unknown> {
  let next = start();
  // A needless `await` would keep the body from starting during the caller's first `next()`.
  if (isThenable(next)) next = await next;
  while (Segment.is(next)) {
    let result: Result | undefined;
    try {
      result = returned(yield* new AsyncSegment(next));
    } catch (thrown) {
      result = failed(thrown);
    } finally {
      if (result === undefined) await afterSegment(next.settle(returned(undefined)));
    }
    next = await afterSegment(next.settle(result));
  }
  return next;
}
