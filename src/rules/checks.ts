/** What each kind of option accepts, and what is said when it gets something else. */

import { isCallable, isErrorClass } from '../language/classes.js';
import { isAsync } from '../language/functions.js';
import { isBuiltInInstance, isPlainObject } from '../language/objects.js';
import { isFunction, isName, isObject, read } from '../language/values.js';
import { describe } from './describe.js';
import { InvalidRuleError } from './refusal.js';

/** Ends a sentence about a bad value, which is `shown` so in messages. A good one gives nothing. */
export type Check = (value: unknown, shown: string) => string | undefined;

export function mustBe(expected: string, accepts: (value: unknown) => boolean): Check {
  return (value, shown) => (accepts(value) ? undefined : `must be ${expected}, not ${shown}`);
}

export function orFunction(expected: string, accepts: (value: unknown) => boolean): Check {
  return mustBe(`${expected} or a function`, (value) => accepts(value) || isCallable(value));
}

/** `subject` begins the sentence. `key` is the option that holds the value. */
export function check(subject: string, value: unknown, kind: Check, key?: string): void {
  const complaint = kind(value, describe(value, key));
  if (complaint !== undefined) throw new InvalidRuleError(`${subject} ${complaint}`);
}

/** An option set to `undefined` counts as left out. */
export function checkOptions(
  taker: string,
  options: unknown,
  checks: Readonly<Record<string, Check>>,
): asserts options is Record<string, unknown> {
  if (!isPlainObject(options)) {
    throw new InvalidRuleError(`${taker} takes an object of options, not ${describe(options)}`);
  }
  for (const [key, value] of Object.entries(options)) {
    const kind = Object.hasOwn(checks, key) ? checks[key] : undefined;
    if (kind === undefined) {
      const known = Object.keys(checks).join(', ');
      throw new InvalidRuleError(`${taker} has no option "${key}"; its options are ${known}`);
    }
    if (value !== undefined) check(`"${key}" of ${taker}`, value, kind, key);
  }
}

export function isWait(value: unknown): value is number {
  return Number.isFinite(value) && Number(value) >= 0;
}

export function isWrittenWait(delay: unknown): boolean {
  return delay !== undefined && delay !== false;
}

export function isLimit(value: unknown): value is number {
  return value === Infinity || isWait(value);
}

export function isCount(value: unknown): value is number {
  return value === Infinity || (Number.isInteger(value) && Number(value) >= 1);
}

/** Node's HTTP request has an `aborted` too, but is no signal. */
export function isSignal(value: unknown): value is AbortSignal {
  return typeof read(value, 'aborted') === 'boolean' && isFunction(read(value, 'addEventListener'));
}

export function isHandler(value: unknown): boolean {
  return (isName(value) && value !== '') || isCallable(value);
}

export const aHandler: Check = (value, shown) => {
  if (isHandler(value)) return undefined;
  if (isErrorClass(value)) return `is the error class ${shown}: to match it, write in: ${shown}`;
  return `must be a function or a method's name, not ${shown}`;
};

export const aPredicate: Check = (value, shown) => {
  if (!isCallable(value)) return `must be a function, not ${shown}`;
  return isAsync(value) ? 'must not be async: nothing would await its answer' : undefined;
};

export const aBoolean: Check = mustBe('true or false', (value) => typeof value === 'boolean');

export const aWait: Check = mustBe('a finite number of milliseconds from 0', isWait);

/** `backoff` is passed in, as `rescata/http` must compare with the root's, and not with a copy. */
export function aDelay(option: string, backoff: unknown): Check {
  const aWaitOrFunction = orFunction('a finite number of milliseconds from 0', isWait);
  return (value, shown) =>
    value === backoff
      ? `is backoff itself, which makes a delay: write ${option}: backoff()`
      : aWaitOrFunction(value, shown);
}

export const aLimit: Check = mustBe('a number of milliseconds from 0', isLimit);

export const aSelection: Check = mustBe(
  "a method's name, a RegExp or a non-empty array of these",
  (value) => {
    const items = [value].flat();
    return (
      items.length > 0 && items.every((item) => isName(item) || isBuiltInInstance(item, RegExp))
    );
  },
);

export const aClass: Check = mustBe('a class', (value) => isObject(read(value, 'prototype')));
