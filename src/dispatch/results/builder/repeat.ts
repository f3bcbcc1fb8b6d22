/** Runs a lazy thenable, and runs it again. */

import { hasMethod, isBuiltInInstance } from '../../../language/objects.js';
import { isPromise, isThenable } from '../../../language/promises.js';
import { isFunction, isObject, peek, read, safely } from '../../../language/values.js';
import type { Repeat } from '../../call-state.js';
import { awaitResult, contentOf, deliver, type Result } from '../../ending.js';
import { declineTestOf } from './declining.js';

/** Calls `then` at once, as the caller would have, and answers with its kind of promise. */
export function resultOf(thenable: PromiseLike<unknown>): PromiseLike<Result> {
  let chained: unknown;
  const result = awaitResult(
    new Promise((resolve, reject) => {
      chained = thenable.then(resolve, reject);
    }),
  );
  const giveResult = (): Promise<Result> => result;
  return isPromise(chained) ? chained.then(giveResult, giveResult) : result;
}

/** A promise settles once, however lazily it starts. Any other thenable may run again. */
export function isBuilder(thenable: object): boolean {
  return !isBuiltInInstance(thenable, Promise);
}

/** One execution of a builder: how it is done, and its first attempt. */
export interface Execution {
  readonly builder: PromiseLike<unknown>;
  readonly execute: (builder: PromiseLike<unknown>) => PromiseLike<Result>;
  readonly firstAttempt: PromiseLike<unknown>;
  /** Whether the caller has run this builder before. */
  readonly isRerun: boolean;
}

/**
 * Mongoose declines to run a query twice. A retry gets round that with a clone, but must not when it
 * is the caller who runs it twice. If the builder does not really run again, retrying stops and
 * the previous result stands.
 */
export function repeatOf(execution: Execution): Repeat {
  const { builder, execute, firstAttempt, isRerun } = execution;
  // The builder may be an inner scope's view, which would take a read for the caller's use.
  const mayRunOnlyOnce = !isRerun && !isFunction(peek(builder, 'clone'));
  const isDeclined = mayRunOnlyOnce ? declineTestOf(firstAttempt) : undefined;
  const start = (): PromiseLike<Result> => execute(isRerun ? builder : cloneOrSelf(builder));
  return async (state, previous) => {
    // It returned a promise the first time, so a sync throw means that it refuses a second run.
    const attempt = mayRunOnlyOnce ? safely(start) : start();
    if (attempt !== undefined) {
      const [result, wasDeclined] = await Promise.all([attempt, isDeclined?.(attempt)]);
      if (!wasDeclined && !isSame(result, previous)) return deliver(result);
    }
    state.attempts.stop();
    return deliver(previous);
  };
}

function cloneOrSelf(builder: PromiseLike<unknown>): PromiseLike<unknown> {
  // Knex's builder can run again, and its clone would drop its timeout and its listeners.
  if (hasMethod(builder, 'toSQL') && hasMethod(builder, 'emit')) return builder;
  const clone = read(builder, 'clone');
  const copy = isFunction(clone) ? safely(() => Reflect.apply(clone, builder, [])) : undefined;
  return isThenable(copy) ? copy : builder;
}

/** Two executions may well give equal primitives, so only an object shows a remembered result. */
function isSame(one: Result, other: Result): boolean {
  if (one.kind !== other.kind || contentOf(one) !== contentOf(other)) return false;
  return one.kind === 'failed' || isObject(one.value);
}
