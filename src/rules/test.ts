/** Compiles what a user writes in `in` and `unless` into one form. */

import {
  fitsValue,
  isError,
  isErrorClass,
  isInstance,
  isNative,
  isPlainObject,
  ownKeys,
  type Class,
} from '../language/kinds.js';
import { isFunction, isObject, read } from '../language/values.js';
import { demand, describe } from './refusal.js';

/** The error a handler gets. It is boxed because `undefined` can be thrown and matched. */
export type Found = { readonly error: unknown } | undefined;

/** One compiled matcher. */
export interface Test {
  /** How `explain` shows it. */
  readonly name: string;
  readonly '~find': (thrown: unknown) => Found;
  /** Its place in the rule order: the class it matches, and `Object` for `anything`. */
  readonly type?: Class | undefined;
  /** On `lazy` alone: the test of its class, or while there is none, one that matches nothing. */
  readonly resolve?: () => Test;
}

type Predicate = (value: unknown) => unknown;

const FIX = 'an error class, matching(a function) or a non-empty shape of values';

export const testOf = (accepts: Predicate, name: string, type?: Class): Test => ({
  name,
  type,
  '~find': (error) => (accepts(error) ? { error } : undefined),
});

export const classTest = (type: Class, hasTwins = isNative(type)): Test =>
  testOf(
    type === Error ? isError : (thrown) => isInstance(thrown, type, hasTwins),
    type.name,
    type,
  );

export const compile = (matcher: unknown, where: string): Test[] => {
  const compileShape = (part: unknown): Predicate => {
    const isList = Array.isArray(part);
    demand(!isFunction(part) && !read(part, '~find'), where, part, FIX);
    if (!isList && !isPlainObject(part)) return (value) => fitsValue(value, part);
    const tests = (isList ? Object.keys(part) : ownKeys(part)).map((key): Predicate => {
      const fits = compileShape(read(part, key));
      return isList ? fits : (value) => isObject(value) && fits(read(value, key));
    });
    demand(tests[0], where, part, FIX);
    return (value) =>
      isList ? tests.some((fits) => fits(value)) : tests.every((fits) => fits(value));
  };

  demand(matcher !== undefined, where, matcher, 'lazy() if an import is circular');
  if (Array.isArray(matcher) && matcher.length) {
    return [...(matcher as unknown[])].flatMap((item) => compile(item, where));
  }
  if (isErrorClass(matcher)) return [classTest(matcher as Class)];
  if (read(matcher, '~find')) return [matcher as Test];
  const fits = compileShape(matcher);
  // A shape that `{}` fits, such as `{ code: CODES.misspelt }`, must not turn into a catch-all.
  demand(isPlainObject(matcher) && !fits({}), where, matcher, FIX);
  return [testOf(fits, describe(matcher))];
};
