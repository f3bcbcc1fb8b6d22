/** What a handler may return, given the function that it handles. */

import type { Mistake, Spelt } from './mistake.js';

/**
 * An Observable, known without rxjs. It must stay an interface: otherwise a user's declaration file
 * that spreads a shared rule would get a copy of all our checks, and take minutes to compile.
 */
interface AnyObservable {
  subscribe(...args: never): unknown;
  pipe(...args: never): unknown;
}

/** What a call comes to in the end. Inferring from one union also works for a type parameter. */
export type ValueOf<Member> = Member extends (
  ...args: never
) =>
  | PromiseLike<infer Value>
  | Generator<unknown, infer Value, never>
  | AsyncGenerator<unknown, infer Value, never>
  | infer Value
  ? Value
  : unknown;

/** `false` if nobody awaits the function. */
export type CanWait<Member> = Member extends (...args: never) => infer Result
  ? unknown extends Result
    ? true
    : Result extends PromiseLike<unknown> | AsyncIterable<unknown> | AnyObservable
      ? true
      : false
  : true;

/** Picks by whether a function is known never to be awaited. */
export type IfSync<Waits, Sync, Otherwise> = [Waits] extends [false] ? Sync : Otherwise;

/**
 * What a rescuer may return. `Fallback` is the generators that may go on for a generator. There must
 * be just one `PromiseLike`: the compiler would infer a mix of two, which fits neither.
 */
export type Rescued<Value, Waits, Fallback = never> = Spelt<
  | Value
  | NothingFor<Value>
  | Fallback
  | IfSync<Waits, never, PromiseLike<Value | NothingFor<Value> | Fallback>>
  | ([Value, void] extends [void, Value] ? Ignored<Waits> : never)
>;

/** A rescuer that only logs gives `undefined`, or completes an Observable. */
export type NothingFor<Value> = undefined extends Value
  ? void
  : Value extends AnyObservable
    ? void
    : never;

export type IsNothing<Result> = [Awaited<Result>, void] extends [void, Awaited<Result>]
  ? true
  : false;

/** For a method that only throws, the compiler infers `void`, and not `never`. */
export type ReturnsNothing<Result> =
  `returns nothing: if it always throws, write \`: ${[Result] extends [void] ? 'never' : 'Promise<never>'}\``;

/** A result that nobody reads. In a sync method it must be no promise, as nobody would await it. */
export type Ignored<Waits> = IfSync<Waits, NoPromiseInASyncMethod, unknown>;

/** Named as a message: TypeScript 5.4 prints the sentence inside only for the first mistake. */
type NoPromiseInASyncMethod =
  | void
  | null
  | string
  | number
  | boolean
  | bigint
  | symbol
  | (object & { readonly then?: Mistake<'a sync method cannot await an async handler'> });
