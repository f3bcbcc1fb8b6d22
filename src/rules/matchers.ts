import { causesOf } from '../language/causes.js';
import { isErrorClass } from '../language/kinds.js';
import type { Caught, CheckedMatcher, ErrorClass, InstanceOf, Matcher } from '../types/matcher.js';
import { aPredicate, check } from './checks.js';
import { demand, describe } from './refusal.js';
import { classTest, compile, testOf, type Test } from './test.js';

/**
 * Matches every thrown value, strings and `undefined` included.
 *
 * @example
 * ```ts
 * const run = guard((): string => { throw 42; }, Rescue({ in: anything, with: () => 'rescued' }));
 * console.log(run()); // → rescued
 * ```
 */
export const anything: Matcher = /* @__PURE__ */ testOf(() => true, 'anything', Object);

/**
 * Matches what a predicate accepts. It may be handed any thrown value. A type guard gives the
 * handler its type.
 *
 * @example
 * ```ts
 * const text = matching((thrown): thrown is string => typeof thrown === 'string');
 * const run = guard((): number => { throw 'four'; }, Rescue({ in: text, with: (word) => word.length }));
 * console.log(run()); // → 4
 * ```
 */
export function matching<Match>(predicate: (thrown: unknown) => thrown is Match): Matcher<Match>;
export function matching(predicate: (thrown: unknown) => boolean): Matcher;
export function matching(predicate: (thrown: unknown) => boolean): Matcher {
  check('matching()', predicate, aPredicate);
  return testOf(predicate, `matching(${describe(predicate)})`);
}

/**
 * Matches the thrown value or anything under it, through `cause` and `AggregateError.errors`,
 * outermost first. The handler gets the inner error; `call.thrown` is the outer one.
 *
 * @example
 * ```ts
 * const run = guard(
 *   (): string => { throw new Error('outer', { cause: new RangeError('inner') }); },
 *   Rescue({ in: causedBy(RangeError), with: (error) => error.message }),
 * );
 * console.log(run()); // → inner
 * ```
 */
export const causedBy = <const In>(matcher: CheckedMatcher<In>): Matcher<Caught<In>> => {
  const tests = compile(matcher, 'causedBy()');
  const test: Test = {
    name: `causedBy(${describe(matcher)})`,
    '~find': (thrown) => {
      for (const cause of causesOf(thrown)) {
        for (const inner of tests) {
          const found = inner['~find'](cause);
          if (found) return found;
        }
      }
      return undefined;
    },
  };
  return test as Matcher<Caught<In>>;
};

/**
 * An error class that is looked up when an error needs it: for circular imports and optional
 * packages. While it is `undefined` it matches nothing, and is asked for again.
 *
 * @example
 * ```ts
 * const rule = Rescue({ in: lazy(() => DefinedLater), with: () => 'rescued' });
 * class DefinedLater extends Error {}
 * console.log(guard((): string => { throw new DefinedLater(); }, rule)()); // → rescued
 * ```
 */
export const lazy = <Class extends ErrorClass>(
  getClass: () => Class | undefined,
): Matcher<InstanceOf<Class>> => {
  check('lazy()', getClass, aPredicate);
  let type: Class | undefined;
  const resolve = (): Test => {
    type ??= getClass();
    demand(type === undefined || isErrorClass(type), 'lazy()', type, 'an error class');
    return type ? classTest(type) : { ...test, '~find': () => undefined };
  };
  const test: Test = { name: 'lazy()', '~find': (thrown) => resolve()['~find'](thrown), resolve };
  return test as Matcher<InstanceOf<Class>>;
};
