/** A promise is under way already, so it is followed at once, through its own `then`. */

import { abortError } from '../../language/errors.js';
import { chainOf, findOwner, invoke } from '../../language/objects.js';
import { isThenable, promisePrototypeOf } from '../../language/promises.js';
import { isFunction, read, type Name } from '../../language/values.js';
import { viewOf } from '../../views/view.js';
import { callBody, type CallState, type Repeat } from '../call-state.js';
import { concludeAsync } from '../driver.js';
import { escaped, failed, returned, type Pending } from '../ending.js';
import { tell } from '../events.js';
import {
  isAwaiting,
  isCancelling,
  makesCallerOwned,
  meaningOf,
  stopReasonOf,
} from './builder/members.js';

type Thenable = PromiseLike<unknown>;

export function followPromise(
  state: CallState,
  { value: first, settle }: Pending<Thenable>,
  repeat: Repeat = callBody,
): Thenable {
  let current = first;
  const again: Repeat = (...args) => {
    const next = repeat(...args);
    if (isThenable(next)) current = next;
    return next;
  };

  let outcome = first.then(
    (value) => concludeAsync(state, settle(returned(value)), again),
    (thrown) => concludeAsync(state, settle(failed(thrown)), again),
  );
  if (isCancellable(outcome)) outcome = heedCancel(state, outcome, () => current);
  return hasExtraMembers(first, outcome) ? viewOfPromise(state, outcome, () => current) : outcome;
}

/** Whether the promise has something that the one its `then` made does not. */
function hasExtraMembers(promise: Thenable, outcome: Thenable): boolean {
  if (Reflect.getPrototypeOf(promise) !== promisePrototypeOf(promise)) return true;
  // A library keeps a promise's state in properties, and adds more of them for each listener.
  const isOfLibrary = Object.keys(outcome).length > 0;
  const isState = (key: Name): boolean => isOfLibrary && /^[_\d]/.test(key.toString());
  // Async hooks put symbols on every promise, and so on the outcome too.
  return Reflect.ownKeys(promise).some((key) => !Object.hasOwn(outcome, key) && !isState(key));
}

/** What every promise of its kind can do is done to the outcome, and the rest to the attempt. */
function viewOfPromise(state: CallState, outcome: Thenable, current: () => Thenable): Thenable {
  const isOfItsKind = (name: Name): boolean =>
    findOwner(chainOf(current()), name) === promisePrototypeOf(current());
  const isCommon = (name: Name): boolean => isAwaiting(name) || isOfItsKind(name);

  return viewOf({
    current,
    meaningOf: (name) => (isOfItsKind(name) ? 'acts on the outcome' : meaningOf(name)),
    onUse(name) {
      // The caller now holds this attempt, and a promise cannot run again.
      if (makesCallerOwned(name) && !isCommon(name)) state.attempts.stop(stopReasonOf(name));
    },
    forward:
      (name, method) =>
      (...args) => {
        if (isCommon(name)) return invoke(outcome, name, args);
        const result: unknown = Reflect.apply(method, current(), args);
        // A caller who learns of a failure there, as from `.json()`, never awaits the outcome.
        if (result !== current() && !isCancelling(name) && isAsyncSource(result)) {
          outcome.then(undefined, () => {});
        }
        return result;
      },
  }) as Thenable;
}

function isAsyncSource(value: unknown): boolean {
  return (
    isThenable(value) ||
    isFunction(read(value, 'next')) ||
    isFunction(read(value, Symbol.asyncIterator))
  );
}

/** Bluebird's promise. Once it is cancelled it calls no callback but that of `finally`. */
interface Cancellable extends Thenable {
  cancel(): void;
  isCancelled(): boolean;
  finally(callback: () => unknown): Cancellable;
}

function isCancellable(promise: Thenable): promise is Cancellable {
  return isFunction(read(promise, 'isCancelled'));
}

function heedCancel(state: CallState, outcome: Cancellable, current: () => Thenable): Thenable {
  return outcome.finally(() => {
    if (!outcome.isCancelled()) return;
    state.attempts.cancel();
    const attempt = current();
    if (!isCancellable(attempt)) return;
    attempt.cancel();
    if (attempt.isCancelled()) attempt.finally(() => tell(() => endCancelled(state)));
  });
}

/** A cancelled attempt never ends, so its call is ended here, with an error that nobody is told. */
async function endCancelled(state: CallState): Promise<void> {
  const error = abortError();
  try {
    await concludeAsync(state, escaped(error, error));
  } catch (thrown) {
    if (thrown !== error) throw thrown;
  }
}
