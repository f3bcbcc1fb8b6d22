import { isClass } from '../language/classes.js';
import { causesOf } from '../language/errors.js';
import type {
  Caught,
  CheckedMatcher,
  ErrorClass,
  ErrorClasses,
  InstanceOf,
  Matcher,
  WithHiddenConstructor,
} from '../types/matcher.js';
import { isYes } from './answers.js';
import { aPredicate, check } from './checks.js';
import { classMatcher, compile, everything, matcherOf, type CompiledMatcher } from './compile.js';
import { describe } from './describe.js';
import { InvalidRuleError } from './refusal.js';

/**
 * Matches every thrown value, strings and `undefined` included.
 *
 * @example
 * ```ts
 * const run = guard((): string => { throw 42; }, Rescue({ in: anything, with: () => 'rescued' }));
 * console.log(run()); // → rescued
 * ```
 */
export const anything: Matcher = everything;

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
export function matching<Match = unknown>(
  predicate: ((thrown: unknown) => thrown is Match) | ((thrown: unknown) => boolean),
): Matcher<Match>;
export function matching(predicate: (thrown: unknown) => boolean): Matcher {
  check('The argument of matching()', predicate, aPredicate);
  const name = `matching(${describe(predicate)})`;
  return matcherOf(name, (thrown) => isYes(predicate(thrown), () => name));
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
export function causedBy<const In>(
  matcher: CheckedMatcher<In> | (In & ErrorClasses),
): Matcher<Caught<In>> {
  const inner = compile(matcher, 'The argument of causedBy()');
  const compiled: CompiledMatcher = {
    name: `causedBy(${describe(matcher)})`,
    '~find': (thrown) => {
      for (const cause of causesOf(thrown)) {
        for (const one of inner) {
          const found = one['~find'](cause);
          if (found !== undefined) return found;
        }
      }
      return undefined;
    },
  };
  return compiled as Matcher<Caught<In>>;
}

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
export const lazy = <Class extends ErrorClass | { readonly prototype: Error }>(
  getClass: () => (Class & ErrorClass) | WithHiddenConstructor<Class> | undefined,
): Matcher<InstanceOf<Class>> => {
  check('The argument of lazy()', getClass, aPredicate);
  let resolved: CompiledMatcher | undefined;

  function resolve(): CompiledMatcher {
    if (resolved !== undefined) return resolved;
    const type = getClass();
    if (type === undefined) return { ...compiled, '~find': () => undefined };
    if (!isClass(type)) {
      throw new InvalidRuleError(
        `The function in lazy() must return an error class, not ${describe(type)}`,
      );
    }
    resolved = classMatcher(type);
    return resolved;
  }

  const compiled: CompiledMatcher = {
    name: 'lazy()',
    '~find': (thrown) => resolve()['~find'](thrown),
    resolve,
  };
  return compiled as Matcher<InstanceOf<Class>>;
};
