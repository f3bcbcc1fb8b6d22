/** Asks a lazy thenable for its result, which sets it going; and asks one again. */

import { isBuiltInInstance } from '../../language/objects.js';
import { isPromise, isThenable } from '../../language/promises.js';
import { isFunction, isObject, read, safely } from '../../language/values.js';
import type { Attempts } from '../attempts.js';
import { awaitResult, type Result } from '../ending.js';

export interface Answer {
  readonly result: Result;
  /** Whether it came with no input or output in between. */
  readonly wasImmediate: boolean;
}

/** More than any chain of promises takes that waits for nothing. */
const IMMEDIATE_MICROTASKS = 100;

/** Calls `then` at once, as the caller would have, and answers with its kind of promise. */
export function ask(thenable: PromiseLike<unknown>): PromiseLike<Answer> {
  let chained: unknown;
  const asked = new Promise((resolve, reject) => {
    chained = thenable.then(resolve, reject);
  });
  let wasImmediate = true;
  void afterMicrotasks().then(() => (wasImmediate = false));
  const answer = awaitResult(asked).then((result) => ({ result, wasImmediate }));
  const answered = (): Promise<Answer> => answer;
  return isPromise(chained) ? chained.then(answered, answered) : answer;
}

async function afterMicrotasks(): Promise<void> {
  // Stryker disable next-line EqualityOperator: one more makes no difference
  for (let count = 0; count < IMMEDIATE_MICROTASKS; count++) await Promise.resolve();
}

/** A promise settles once, however lazily it starts. */
export function canAskAgain(thenable: object): boolean {
  return !isBuiltInInstance(thenable, Promise);
}

/**
 * Repeats the very work that failed, on a clone if there is one, as some builders refuse to run
 * twice. If the object does not run again, the attempts stop and its earlier answer stands.
 */
export async function askAgain(
  thenable: PromiseLike<unknown>,
  earlier: Answer,
  attempts: Attempts,
): Promise<Answer> {
  const answer = await ask(cloneOf(thenable) ?? thenable);
  const isRemembered = isSame(answer.result, earlier.result);
  // Work that took input or output before cannot fail without any: this is a refusal.
  const isRefused = answer.result.kind === 'failed' && answer.wasImmediate && !earlier.wasImmediate;
  if (!isRemembered && !isRefused) return answer;
  attempts.stop();
  return earlier;
}

function cloneOf(thenable: object): PromiseLike<unknown> | undefined {
  const clone = read(thenable, 'clone');
  const copy = isFunction(clone) ? safely(() => clone.call(thenable)) : undefined;
  return isThenable(copy) ? copy : undefined;
}

/** Two runs may well give equal primitives, so only an object shows a remembered result. */
function isSame(one: Result, other: Result): boolean {
  if (one.kind !== other.kind || contentOf(one) !== contentOf(other)) return false;
  return one.kind === 'failed' || isObject(one.value);
}

export function contentOf(result: Result): unknown {
  return result.kind === 'failed' ? result.thrown : result.value;
}
