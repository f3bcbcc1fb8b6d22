/** Ends a call whose caller is still waiting for the wrapper to return. */

import { isPromise } from '../language/promises.js';
import { callBody, type CallState } from './call-state.js';
import { conclude, isSuccess, succeed } from './conclude.js';
import { runSteps } from './driver.js';
import { returned, type Ending, type Pending } from './ending.js';
import { Segment } from './iteration/segment.js';
import { followBuilder } from './results/builder/builder.js';
import { followPromise } from './results/promise.js';
import { followObservable } from './results/observable.js';

/** If the call turns out to end later, it returns what the caller is to hold until then. */
export function concludeSync(state: CallState, first: Ending): Ending {
  // The steps would only pass it on. Skipping them takes a quarter off a call that returns a promise.
  if (first.kind === 'pending') return returned(follow(state, first));
  // The cast: a sync call waits for nothing, so it comes to an ending.
  const ending = (
    isSuccess(state, first)
      ? succeed(state, first)
      : runSteps(state, conclude(state, first, callBody))
  ) as Ending;
  return ending.kind === 'pending' ? returned(follow(state, ending)) : ending;
}

/** Hands a pending call to the adapter for its kind of result. */
function follow(state: CallState, ending: Pending): unknown {
  // The generator that the caller holds goes on with it.
  if (Segment.is(ending.value)) return ending.value;
  const library = state.scope.observables;
  if (library?.follows(ending.value)) return followObservable(state, library, ending.value);
  // The cast: nothing else is ever pending.
  const thenable = ending as Pending<PromiseLike<unknown>>;
  return isPromise(thenable.value)
    ? followPromise(state, thenable)
    : followBuilder(state, thenable);
}
