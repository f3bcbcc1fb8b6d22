/** The generators that a caller holds. `finally` is the only place that sees an early `return()`. */

import type { CallState } from '../../call-state.js';
import { concludeAsync } from '../../driver.js';
import { deliver, failed, returned, type Result } from '../../ending.js';
import { reopenFrame } from '../../nesting/frames.js';
import { concludeSync } from '../../sync-call.js';

export type Iteration = Iterable<unknown> & AsyncIterable<unknown>;

export function* iterate(state: CallState, iteration: Iteration): Generator<unknown, unknown> {
  reopenFrame(state.frame);
  let result: Result | undefined;
  try {
    result = returned(yield* iteration);
  } catch (thrown) {
    result = failed(thrown);
  } finally {
    if (result === undefined) deliver(concludeSync(state, returned(undefined)));
  }
  return deliver(concludeSync(state, result));
}

export async function* iterateAsync(
  state: CallState,
  iteration: Iteration,
): AsyncGenerator<unknown, unknown> {
  reopenFrame(state.frame);
  let result: Result | undefined;
  try {
    result = returned(yield* iteration);
  } catch (thrown) {
    result = failed(thrown);
  } finally {
    if (result === undefined) await concludeAsync(state, returned(undefined));
  }
  return await concludeAsync(state, result);
}

// eslint-disable-next-line require-yield -- it has only a return value to give
export function* ended(value: unknown): Generator<unknown, unknown> {
  return value;
}

// eslint-disable-next-line require-yield -- it has only a return value to give
export async function* endedAsync(value: unknown): AsyncGenerator<unknown, unknown> {
  return await value;
}
