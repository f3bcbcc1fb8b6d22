/** Ends a call whose caller is still waiting for the wrapper to return. */

import { isPromise } from '../language/promises.js';
import { conclude } from './conclude.js';
import { advance, waitsForNothing } from './drive.js';
import { returned, type Ending, type Pending } from './ending.js';
import { followLazy } from './results/lazy.js';
import { followPromise } from './results/promise.js';
import { followStream } from './results/stream.js';
import type { Run } from './run.js';

/** If the call turns out to end later, it returns what the caller is to hold until then. */
export function finish(run: Run, first: Ending): Ending {
  // The cast: steps that wait for nothing come to their end.
  const ending = advance(run, conclude(run, first), waitsForNothing) as Ending;
  return ending.kind === 'pending' ? returned(follow(run, ending)) : ending;
}

/** Hands a pending call to the adapter for its kind of result. */
function follow(run: Run, ending: Pending): unknown {
  const { streams } = run.scope;
  if (streams?.follows(ending.value)) return followStream(run, streams, ending.value);
  // The cast: only a stream or a thenable is ever pending.
  const thenable = ending as Pending<PromiseLike<unknown>>;
  return isPromise(thenable.value) ? followPromise(run, thenable) : followLazy(run, thenable);
}
