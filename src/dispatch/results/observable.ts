/** Follows an Observable. Each subscription is a call of its own, and its error is the call's. */

import { isThenable } from '../../language/promises.js';
import type { ObservableLibrary, Subscription } from '../../rules/observable-library.js';
import { restart, asPartOfCall, type CallState, type Repeat } from '../call-state.js';
import { conclude, leaveScope } from '../conclude.js';
import { runSteps, type Waiting } from '../driver.js';
import { awaitResult, failed, returned, type Ending, type Result } from '../ending.js';
import { inFrame } from '../nesting/context.js';
import { endRetrying } from '../retry/progress.js';
import { beginFirstAttempt } from '../retry/signals.js';
import { forResult, type Steps } from '../task.js';
import { RetriedObservables } from './retried-observables.js';

export function followObservable(
  call: CallState,
  library: ObservableLibrary,
  observable: unknown,
): unknown {
  endRetrying(call, 'recovered');
  leaveScope(call, returned(observable));
  const retried = new RetriedObservables();
  return library.create((subscription) =>
    followSubscription(restart(call, call.scope, 'observable'), observable, subscription, retried),
  );
}

function* stepsOf(state: CallState, observable: unknown, repeat: Repeat): Steps {
  const verdict = beginFirstAttempt(state);
  const first = verdict.kind === 'proceed' ? yield forResult(() => observable) : verdict;
  return yield* conclude(state, first, repeat);
}

/** It uses callbacks, not promises, so that an Observable that is sync stays sync. */
function followSubscription(
  state: CallState,
  observable: unknown,
  subscription: Subscription,
  retried: RetriedObservables,
): void {
  subscription.onClose(() => state.attempts.cancel());
  let failureId = 0;
  const steps = stepsOf(state, observable, (_state, { thrown }) =>
    retried.after(state, thrown, failureId),
  );
  const results: (Result | undefined)[] = [];

  // A sync Observable ends inside `listen`. Queueing its result keeps retries from growing the stack.
  function resume(result?: Result): void {
    results.push(result);
    if (results.length > 1) return;
    while (results.length > 0) {
      const progress = runSteps(state, steps, results[0]);
      if (progress.kind === 'waiting') listen(progress);
      else tellSubscriber(state, progress, subscription);
      results.shift();
    }
  }

  /** Resumes the steps when a promise has settled, or an Observable has ended. */
  function listen({ role, value }: Omit<Waiting, 'kind'>): void {
    if (isThenable(value)) {
      void awaitResult(value).then((result) => {
        if (role === 'effect' || result.kind === 'failed') resume(result);
        else listen({ role, value: result.value });
      });
      return;
    }
    let hasEmitted = false;
    const observer = {
      next(item: unknown) {
        hasEmitted = true;
        retried.noteValue(value);
        outside(state, () => subscription.subscriber.next(item));
      },
      error(thrown: unknown) {
        failureId = retried.noteFailure(value);
        resume(failed(thrown));
      },
      complete() {
        // To unsubscribe after a value, as `firstValueFrom` does, counts as a success.
        endRetrying(state, state.attempts.isCancelled && !hasEmitted ? 'aborted' : 'recovered');
        resume(returned(undefined));
      },
    };
    asPartOfCall(state, () => subscription.play(value, observer));
  }
  resume();
}

function tellSubscriber(state: CallState, ending: Ending, subscription: Subscription): void {
  const { subscriber } = subscription;
  if (ending.kind !== 'escaped') {
    outside(state, () => subscriber.complete());
  } else if (!subscription.isClosed()) {
    outside(state, () => subscriber.error(ending.error));
  } else if (ending.error !== ending.thrown) {
    // A handler has thrown after the subscriber left, so only the console can be told.
    console.error(ending.error);
  }
}

/** What the subscriber does with a notification is no part of the call. */
function outside({ frame }: CallState, notify: () => void): void {
  if (frame === undefined) notify();
  else inFrame(frame.parent, notify);
}
