/** What each kind of option accepts, and what to use when it gets something else. */

import { isAsync, isCallable, isInstance, isPlainObject } from '../language/kinds.js';
import { isName, read } from '../language/values.js';
import { demand } from './refusal.js';

export type Check = readonly [accepts: (value: never) => unknown, fix: string];

export type Checks = Readonly<Record<string, Check>>;

export const check = (
  where: string,
  value: unknown,
  [accepts, fix]: Check,
  options?: ErrorOptions,
): void => demand(accepts(value as never), where, value, fix, options);

/** An option set to `undefined` counts as left out. */
export const checkOptions = (where: string, options: object, checks: Checks): void => {
  demand(isPlainObject(options), where, options, 'an object');
  const known = Object.keys(checks);
  for (const key of Object.keys(options)) {
    demand(
      known.includes(key),
      `${where} "${key}"`,
      options[key],
      `one of the options ${known.join(', ')}`,
    );
    if (options[key] !== undefined) check(`${where} "${key}"`, options[key], checks[key]!);
  }
};

export const aHandler: Check = [
  (value) => (isName(value) ? value : isCallable(value)),
  'a method name or a function, and an error class only with "in"',
];

/** An async predicate would return a promise, which is truthy, and so match every error. */
export const aPredicate: Check = [
  (value) => isCallable(value) && !isAsync(value),
  'a sync function',
];

export const aBoolean: Check = [(value) => typeof value === 'boolean', 'true or false'];

export const aNumberFrom = (least: number): Check => [
  (value: number) => typeof value === 'number' && value >= least && value < Infinity,
  `a number from ${least}`,
];

export const aWait: Check = aNumberFrom(0);

export const aLimit: Check = [(value) => value === Infinity || aWait[0](value), aWait[1]];

export const aSignal: Check = [
  (value) => typeof read(value, 'aborted') === 'boolean',
  'an AbortSignal',
];

export const orFunction = ([accepts, fix]: Check): Check => [
  (value) => isCallable(value) || accepts(value),
  `${fix} or a function`,
];

export const aSelection: Check = [
  (value: unknown) =>
    [value].flat().length &&
    [value].flat().every((item) => isName(item) || isInstance(item, RegExp)),
  'a method name, a RegExp or an array',
];

export const aClass: Check = [(value) => read(value, 'prototype'), 'a class'];
