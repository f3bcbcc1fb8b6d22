/** A generator's rescuer may give another generator, with which the iteration goes on. */

import type { CanWait, IfSync, NothingFor } from './result.js';

export type AnyGenerator<Yielded, Value = unknown> =
  Generator<Yielded, Value, never> | AsyncGenerator<Yielded, Value, never>;

type PerhapsLater<Value> = Value | PromiseLike<Value>;

/** A generator method may be declared to return no more than an iterable. */
export type Iterating<Yielded = unknown> = (
  ...args: never
) => Iterable<Yielded> | AsyncIterable<Yielded>;

/** The generators that may go on for this method. What they yield is left to `FaultOfFallback`. */
export type FallbackFor<Method> = Method extends Iterating ? EndingLike<Method> : never;

type EndingLike<Method> = Method extends (...args: never) => Generator<unknown, infer Value, never>
  ? Generator<unknown, Value | NothingFor<Value>, never>
  : Method extends (...args: never) => AsyncGenerator<unknown, infer Value, never>
    ? AnyGenerator<unknown, Value | NothingFor<Value>>
    : never;

/**
 * A sentence if the rescuer gives a generator that does not fit. The expected type of a result
 * cannot say this, as a generator that returns `void` or `any` lets its rescuer give anything.
 */
export type FaultOfFallback<Method, Gives, Name extends string> = IfSure<
  Method extends Iterating<infer Needed>
    ? FaultOfGiven<Gives, Needed, CanWait<Method>, Name>
    : never,
  Name
>;

type FaultOfGiven<Gives, Needed, Waits, Name extends string> =
  Gives extends PerhapsLater<AnyGenerator<infer Given>>
    ? unknown extends Given
      ? never
      : [Waits, Gives] extends [false, AsyncIterable<unknown> | PromiseLike<unknown>]
        ? `an async fallback does not fit ${Name}, which is sync`
        : true extends Fits<Received<Given, Waits>, Received<Needed, Waits>>
          ? never
          : `what the fallback yields does not fit ${Name}`
    : never;

/** An async generator awaits each value of a sync fallback. */
type Received<Yielded, Waits> = IfSync<Waits, Yielded, Awaited<Yielded>>;

type Fits<Given, Needed> = [Given] extends [Needed]
  ? true
  : [Widened<Given, true>] extends [Widened<Needed>]
    ? true
    : false;

/**
 * With no type to go by, the compiler infers `yield ['a', 1]` to give a `(string | number)[]`. It
 * widens what a function returns too, and so the methods of `new Set(['a'])`. Where it infers
 * `unknown`, as for a call of `parse<Value>()`, anything must fit. `IsGiven` is for what the fallback
 * yields: the method's own `b?: undefined` is meant.
 */
type Widened<Type, IsGiven = false> = unknown extends Type
  ? // eslint-disable-next-line @typescript-eslint/no-explicit-any -- only `any` fits both ways
    any
  : Type extends string | number | bigint | boolean | symbol
    ? ReturnType<Type['valueOf']>
    : Type extends Function
      ? Function
      : Type extends readonly (infer Item)[]
        ? readonly Widened<Item, IsGiven>[]
        : {
            [Key in keyof Type as IsGiven extends true ? UnlessInvented<Type, Key> : Key]: Widened<
              Type[Key],
              IsGiven
            >;
          };

/** Where `{ a: 1 }` and `{ b: 2 }` are both yielded, the compiler gives the first a `b?: undefined`. */
type UnlessInvented<Type, Key extends keyof Type> = [object, Type[Key]] extends [
  Pick<Type, Key>,
  undefined,
]
  ? never
  : Key;

/**
 * `never` if a user's type parameter leaves the answer open, as that would refuse right programs.
 * The two functions are compared by whether their conditions are identical, which is never left
 * open. So the compiler would answer here already, if it did not have to wait for `Name`.
 */
type IfSure<Fault, Name> = [Name, <Other>() => Other extends [IsNever<Fault>] ? 1 : 2] extends [
  unknown,
  <Other>() => Other extends [false] ? 1 : 2,
]
  ? Fault
  : never;

type IsNever<Type> = [Type] extends [never] ? true : false;
