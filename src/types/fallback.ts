/** A generator's rescuer may give another generator, or a stream, with which the iteration goes on. */

import type { CanWait, IfSync, IsNothing, NothingFor } from './result.js';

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
 * A sentence if what the rescuer gives does not fit a generator. The expected type of a result
 * cannot say this, as a generator that returns `void` or `any` lets its rescuer give anything.
 */
export type FaultOfFallback<Method, Gives, Name extends string> = IfSure<
  Method extends Iterating<infer Needed>
    ? FaultOfGiven<Gives, Needed, CanWait<Method>, Name, Method>
    : never,
  Name
>;

type FaultOfGiven<Gives, Needed, Waits, Name extends string, Method> =
  Gives extends PerhapsLater<AnyGenerator<infer Given>>
    ? FaultOfItems<Gives, Given, Needed, Waits, Name>
    : HasNoReturnValue<Method> extends true
      ? FaultOfValue<Awaited<Gives>, Needed, Waits, Name>
      : never;

/** `any` is what the compiler fills in for a return type that is left out. */
type HasNoReturnValue<Method> = Method extends (
  ...args: never
) => AnyGenerator<unknown, infer Value>
  ? 0 extends 1 & Value
    ? true
    : IsNothing<Value | void>
  : false;

/** A loop ignores the return value. A rescuer may give nothing, an empty array or its logger. */
type FaultOfValue<Value, Needed, Waits, Name extends string> = Value extends
  void | null | readonly undefined[] | { log: Function }
  ? never
  : Value extends AnyGenerator<infer Given> | AsyncIterable<infer Given>
    ? FaultOfItems<Value, Given, Needed, Waits, Name>
    : Value extends Iterable<unknown> | (unknown extends Needed ? never : Needed)
      ? `a rescuer of ${Name} must yield its values, as a loop ignores what it returns`
      : never;

type FaultOfItems<Gives, Given, Needed, Waits, Name extends string> = unknown extends Given
  ? never
  : [Waits, Gives] extends [false, AsyncIterable<unknown> | PromiseLike<unknown>]
    ? `an async fallback does not fit ${Name}, which is sync`
    : true extends Fits<Received<Given, Waits>, Received<Needed, Waits>>
      ? never
      : `what the fallback yields does not fit ${Name}`;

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
