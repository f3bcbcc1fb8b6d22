/** The diagram of docs/rules.md: what one scope does once the first attempt has ended. */

import type { CallState, Repeat } from './call-state.js';
import { contentOf, type Ending } from './ending.js';
import { emit } from './events.js';
import { closeFrame } from './nesting/frames.js';
import { passOnGiveUp } from './retry/give-ups.js';
import { ensure, runEnsurers } from './steps/ensure.js';
import { report } from './steps/report.js';
import { rescue } from './steps/rescue.js';
import { retry } from './steps/retry.js';
import type { Steps } from './task.js';

export function* conclude(state: CallState, first: Ending, repeat: Repeat): Steps {
  const last = state.scope.hasRetries ? yield* retry(state, first, repeat) : first;
  report(state, last);
  const handled = yield* rescue(state, last);
  const ending = state.scope.hasEnsurers ? yield* ensure(state, handled) : handled;
  if (ending.kind === 'rescued' || (ending.kind === 'escaped' && ending.error !== ending.thrown)) {
    passOnGiveUp(state, ending.thrown, contentOf(ending));
  }
  return leaveScope(state, ending);
}

/** Whether only the last step of `conclude` could have anything to do. */
export function isSuccess({ scope, attempts }: CallState, first: Ending): boolean {
  return first.kind === 'returned' && !scope.hasUntil && !attempts.retrying;
}

/** The way out for every call that succeeds. It avoids a generator, which would be most of its cost. */
export function succeed(state: CallState, first: Ending): Ending | Promise<Ending> {
  const ending = state.scope.hasEnsurers ? runEnsurers(state, first) : first;
  if (ending instanceof Promise) return ending.then((later) => leaveScope(state, later));
  return leaveScope(state, ending);
}

/** Every call ends here, and so does its frame. */
export function leaveScope(state: CallState, ending: Ending): Ending {
  if (ending.kind === 'escaped') {
    emit(state, { type: 'escaped', error: ending.error }, ending.thrown);
  }
  if (ending.kind !== 'pending') closeFrame(state.frame, state.mode === 'sync');
  return ending;
}
