/** The call of a generator: what happens at the call, at the first `next()`, and after each segment. */

import { isThenable } from '../../../language/promises.js';
import { safely } from '../../../language/values.js';
import {
  attemptOnce,
  endingOfAttempt,
  stateBeforeAttempt,
  type CallState,
} from '../../call-state.js';
import { concludeAsync } from '../../driver.js';
import { deliver, type Ending, type Failed } from '../../ending.js';
import { Iteration } from '../../iteration/iteration.js';
import { linked, watchReturn } from '../../iteration/queued-return.js';
import { Segment } from '../../iteration/segment.js';
import { closeFrame, reopenFrame } from '../../nesting/frames.js';
import type { Plan } from '../../plan.js';
import { findFailure } from '../../retry/failed-attempt.js';
import { askSignals, PROCEED } from '../../retry/signals.js';
import { concludeSync } from '../../sync-call.js';
import { iterate, iterateAsync, type Continuation, type Start } from './loops.js';

watchReturn(iterateAsync);

export function callGenerator(plan: Plan, receiver: unknown, args: unknown[]): unknown {
  const iteration = new Iteration(plan.isAsync);
  const state = stateBeforeAttempt(plan, receiver, args, iteration);
  const start = prepare(state);
  const afterSegment = (ending: Ending): Continuation => concludeSegment(state, ending);
  return plan.isAsync
    ? linked(iterateAsync(start, afterSegment), iteration)
    : iterate(start, afterSegment);
}

/** Does what is due at the call, and returns what is to be done at the first `next()`. */
function prepare(state: CallState): Start {
  // This only evaluates the parameters.
  const first = endingOfAttempt(state, attemptOnce(state));
  if (first.kind === 'failed') {
    state.attempts.count = 1;
    if (!isForRetry(state, first)) return concludeAtCall(state, first);
  }
  // A generator that is closed before it starts runs no `finally`, so nothing may be open till then.
  closeFrame(state.frame, true);
  return () => start(state, first);
}

/** A retry must wait for the first `next()`. If a matcher throws, it is asked again, to tell the caller. */
function isForRetry(state: CallState, failure: Failed): boolean {
  return (
    !state.attempts.hasSpentStream() && safely(() => findFailure(state, failure)) !== undefined
  );
}

/** Without rules, the call itself would throw what its parameters throw. */
function concludeAtCall(state: CallState, failure: Failed): Start {
  const outcome = deliver(concludeSync(state, failure));
  if (!isThenable(outcome)) closeFrame(state.frame, true);
  return () => {
    if (Segment.is(outcome)) reopenFrame(state.frame);
    return outcome;
  };
}

function start(state: CallState, first: Ending): Continuation {
  reopenFrame(state.frame);
  const verdict = state.plan.actsFirst ? askSignals(state) : PROCEED;
  if (verdict.kind !== 'proceed') return concludeSegment(state, verdict);
  // The attempt keeps the call's id, as the scopes inside it were entered at the call too.
  state.attempts.count = 1;
  return first.kind === 'pending' ? first.value : concludeSegment(state, first);
}

/** Takes a segment's ending through the steps, which may answer with a retry or a fallback. */
function concludeSegment(state: CallState, ending: Ending): Continuation {
  // A value cannot be taken back.
  if (ending.kind === 'failed' && state.iteration?.yielded !== 0) state.attempts.stop();
  return state.plan.isAsync ? concludeAsync(state, ending) : deliver(concludeSync(state, ending));
}
