import type { Mistake } from './mistake.js';

/**
 * What `matching`, `causedBy` and `lazy` return. `Match` is the type of the handler's error.
 *
 * @example
 * ```ts
 * export const timedOut: Matcher<Error> = causedBy({ name: 'TimeoutError' });
 * ```
 */
export interface Matcher<Match = unknown> {
  /** Not for use: it changes without notice. */
  readonly '~find': (thrown: unknown) => { readonly error: Match } | undefined;
}

export type ErrorClass = abstract new (...args: never) => Error;

/** The second branch is for a class whose constructor is private. */
export type InstanceOf<Class> = Class extends abstract new (...args: never) => infer Instance
  ? Instance
  : Class extends { readonly prototype: infer Instance }
    ? Instance
    : unknown;

/** The type of the error that a handler gets. `infer` keeps the handler from steering `In`. */
export type Caught<In> = [In] extends [infer Written] ? CaughtBy<Written> : never;

type CaughtBy<In> = In extends readonly (infer Item)[]
  ? CaughtBy<Item>
  : In extends Matcher<infer Match>
    ? Match
    : In extends Function
      ? InstanceOf<In>
      : Error & Fitting<In>;

/** The type of a value that fits a shape. */
type Fitting<Part> = Part extends RegExp
  ? string
  : Part extends readonly (infer Choice)[]
    ? Fitting<Choice>
    : Part extends object
      ? { -readonly [Key in keyof Part]: Fitting<Part[Key]> }
      : Part;

export type CheckedMatcher<In> = [FaultOf<In>] extends [never] ? In : Mistake<FaultOf<In>>;

/** These are let in beside a `CheckedMatcher`, as that has no answer for a type parameter. */
export type ErrorClasses = ErrorClass | readonly [ListedClass, ...ListedClass[]];

/**
 * Where the expected type is a lone signature, the compiler puts off a generic class, and then
 * infers nothing from the array that holds it. `& Function` keeps it from that.
 */
type ListedClass = ErrorClass & Function;

/** A class of errors whose constructor is hidden. Any other function has `any` as its `prototype`. */
export type WithHiddenConstructor<Class> = Class extends Function & { prototype: infer Instance }
  ? unknown extends Instance
    ? never
    : Class
  : never;

type FaultOf<In> = 0 extends 1 & In
  ? never
  : In extends readonly []
    ? 'an empty array matches nothing'
    : In extends readonly (infer Item)[]
      ? FaultOf<Item>
      : In extends Function
        ? FaultOfFunction<In>
        : In extends undefined
          ? 'undefined is no matcher: for a class that may be missing, use lazy()'
          : In extends RegExp | string | number | boolean | symbol | bigint | null
            ? "use an error class, or a shape such as { code: 'ENOENT' }"
            : [keyof In] extends [never]
              ? 'an empty shape says nothing'
              : never;

type FaultOfFunction<In> = In extends ErrorClass
  ? never
  : In extends abstract new (...args: never) => unknown
    ? 'this class is no error class'
    : In extends (...args: never) => unknown
      ? 'wrap a predicate in matching()'
      : never;
