/** Covers the call of a generator, which lasts as long as its iteration. */

import { invoke } from '../../../language/objects.js';
import { attemptOnce, asPartOfCall, type CallState } from '../../call-state.js';
import { deliver } from '../../ending.js';
import { closeFrame } from '../../nesting/frames.js';
import { concludeSync } from '../../sync-call.js';
import { ended, endedAsync, iterate, iterateAsync, type Iteration } from './loops.js';

export function callGenerator(state: CallState): unknown {
  const { isAsync } = state.plan;
  state.attempts.begin();
  const made = attemptOnce(state);
  if (made.kind === 'failed') {
    // Its parameters threw. That happens at the call, and so does all that follows from it.
    const value = deliver(concludeSync(state, made));
    return isAsync ? endedAsync(value) : ended(value);
  }
  const generator = made.value as Iteration;
  // A generator that is closed before it starts runs no `finally`, so nothing may be open till then.
  closeFrame(state.frame, true);
  const iteration = state.frame === undefined ? generator : resumedInCall(state, generator);
  return isAsync ? iterateAsync(state, iteration) : iterate(state, iteration);
}

/** A generator's body runs in the context of whoever resumes it, not in that of its call. */
function resumedInCall(state: CallState, generator: Iteration): Iteration {
  const resume = (name: string) => (value: unknown) =>
    asPartOfCall(state, () => invoke(generator, name, [value]));
  const iterator = { next: resume('next'), return: resume('return'), throw: resume('throw') };
  // The cast: whether its answers are promises is the generator's affair.
  return {
    [state.plan.isAsync ? Symbol.asyncIterator : Symbol.iterator]: () => iterator,
  } as unknown as Iteration;
}
