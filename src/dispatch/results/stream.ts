/** Follows an Observable. Each subscription is a call of its own, and an error is its throw. */

import { isThenable } from '../../language/promises.js';
import type { StreamLibrary, StreamSubscription } from '../../rules/stream-library.js';
import { conclude } from '../conclude.js';
import { inFrames } from '../context.js';
import { advance, waitsForThenables, type Waiting, type WaitsFor } from '../drive.js';
import { awaitResult, failed, returned, type Ending, type Result } from '../ending.js';
import { restart, waiting, within, type Run } from '../run.js';
import { admit } from '../steps/signals.js';
import { forCaller, type Steps } from '../task.js';

export function followStream(call: Run, library: StreamLibrary, stream: unknown): unknown {
  call.stay?.end();
  return library.create((subscription) => {
    const run = waiting(restart(call, call.scope));
    subscription.onClose(() => run.attempts.cancel());
    drive(run, subscribe(run, stream), subscription);
  });
}

function* subscribe(run: Run, stream: unknown): Steps {
  return yield* conclude(run, admit(run) ?? (yield forCaller(() => stream)));
}

const waitsFor: WaitsFor = (role, value) => role === 'forCaller' || waitsForThenables(role, value);

/** It uses callbacks, not promises, so that a stream that is sync stays sync. */
function drive(run: Run, steps: Steps, subscription: StreamSubscription): void {
  const results: (Result | undefined)[] = [];

  // A sync stream ends inside `listen`. Queueing its result keeps retries from growing the stack.
  function resume(result?: Result): void {
    results.push(result);
    if (results.length > 1) return;
    while (results.length > 0) {
      const state = advance(run, steps, waitsFor, results[0]);
      if (state.kind === 'waiting') listen(run, state, subscription, resume);
      else end(run, state, subscription);
      results.shift();
    }
  }
  resume();
}

/** Resumes the steps when a stream has ended, or a promise has settled. */
function listen(
  run: Run,
  state: Waiting,
  subscription: StreamSubscription,
  resume: (result: Result) => void,
): void {
  if (isThenable(state.value)) {
    void awaitResult(state.value).then((result) => {
      if (state.role === 'chore' || result.kind === 'failed') resume(result);
      else listen(run, { ...state, value: result.value }, subscription, resume);
    });
    return;
  }
  const observer = {
    next: (value: unknown) => outside(run, () => subscription.subscriber.next(value)),
    error: (thrown: unknown) => resume(failed(thrown)),
    complete() {
      // A stream has no result for `until` to turn down.
      run.attempts.stop();
      resume(returned(undefined));
    },
  };
  within(run, () => subscription.play(state.value, observer));
}

function end(run: Run, ending: Ending, subscription: StreamSubscription): void {
  const { subscriber } = subscription;
  if (ending.kind !== 'escaped') {
    outside(run, () => subscriber.complete());
  } else if (!subscription.isClosed()) {
    outside(run, () => subscriber.error(ending.error));
  } else if (ending.error !== ending.thrown) {
    // A handler has thrown, and nobody is left to tell.
    console.error(ending.error);
  }
}

/** What the subscriber does with a notification is no part of the call. */
function outside(run: Run, notify: () => void): void {
  if (run.stay === undefined) notify();
  else inFrames(run.stay.outside, notify);
}
