/** Compiles what a user writes in `in` and `unless` into one form. */

import {
  fitsValue,
  isError,
  isErrorClass,
  isInstance,
  isPlainObject,
  ownKeys,
  type Class,
} from '../language/kinds.js';
import { isFunction, isObject, read } from '../language/values.js';
import { demand, describe } from './refusal.js';

/** The error a handler gets. It is boxed because `undefined` can be thrown and matched. */
export type Found = readonly [error: unknown] | undefined;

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

export const testOf = (accepts: Predicate, name: string, type?: Class): Test => ({
  name,
  type,
  '~find': (thrown) => (accepts(thrown) ? [thrown] : undefined),
});

export const findIn = (tests: readonly Test[], candidates: Iterable<unknown>): Found => {
  for (const candidate of candidates) {
    for (const test of tests) {
      const found = test['~find'](candidate);
      if (found) return found;
    }
  }
  return undefined;
};

export const classTest = (type: Class): Test =>
  testOf(type === Error ? isError : (thrown) => isInstance(thrown, type), type.name, type);

export const compile = (matcher: unknown, where: string): Test[] => {
  if (Array.isArray(matcher))
    return filled(matcher, matcher, where).flatMap((item) => compile(item, where));
  if (isErrorClass(matcher)) return [classTest(matcher as Class)];
  if (read(matcher, '~find')) return [matcher as Test];
  const fits = isPlainObject(matcher) && compileShape(matcher, where);
  // A shape that `{}` fits, such as `{ code: CODES.misspelt }`, must not turn into a catch-all.
  demand(
    fits && !fits({}),
    where,
    matcher,
    matcher === undefined
      ? 'lazy(() => TheError) if an import is circular'
      : 'an error class, matching(predicate) or a shape such as { code: 42 }',
  );
  return [testOf(fits, describe(matcher))];
};

const compileShape = (part: unknown, where: string): Predicate => {
  demand(!isFunction(part) && !read(part, '~find'), where, part, 'plain values in a shape');
  if (Array.isArray(part)) {
    const choices = filled(part, part, where).map((item) => compileShape(item, where));
    return (value) => choices.some((fits) => fits(value));
  }
  if (!isPlainObject(part)) return (value) => fitsValue(value, part);
  const properties = filled(ownKeys(part), part, where).map(
    (key) => [key, compileShape(part[key], where)] as const,
  );
  return (value) => isObject(value) && properties.every(([key, fits]) => fits(read(value, key)));
};

/** The items of an array or shape, which must have some. A hole becomes `undefined`. */
const filled = <Item>(items: readonly Item[], received: unknown, where: string): Item[] => {
  demand(items.length, where, received, 'one that is not empty');
  return [...items];
};

export const namesOf = (tests: readonly Test[]): string =>
  tests.map((test) => test.name).join(', ');
