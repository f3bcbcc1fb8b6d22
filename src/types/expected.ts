/**
 * A class rule's result is checked only once it has been inferred. Until then any value is let in,
 * but the expected type still steers that inference: it keeps literals from widening, and it fills
 * in what a call leaves open, such as the `Value` of `Promise.reject<Value>()`.
 */

import type { ItemOf, Literal } from './boundary.js';
import type { AnyGenerator } from './fallback.js';
import type { MethodOf } from './member.js';
import type { CanWait, Rescued, ValueOf } from './result.js';
import type { LevelOf, ReceiverAt } from './site.js';

/** Any value at all. As the expected type of a result, it keeps literals and tuples from widening. */
export type AnyLiteral = PlainLiteral | PromiseLike<Filler | void>;

/**
 * It keeps the literal in `Promise.resolve('off')`. It also fills in what `Promise.reject()` and
 * `then` leave open, so it has a mark by which it is taken out again. The `void` beside it lets
 * `new Promise` call `resolve()` with nothing.
 */
type Filler = ('' | 0 | 0n | boolean | [] | Filler[] | { readonly [key: string]: Filler }) & Open;

export type Open = { readonly '~open': true };

/** Also any value at all, but it leaves what is expected of a promise to another type. */
export type PlainLiteral =
  | ''
  | 0
  | 0n
  | boolean
  | []
  | AnyLiteral[]
  | { readonly [key: string]: AnyLiteral }
  | NonNullable<unknown>
  | null
  | undefined
  | void;

/**
 * Lets a function in `with` give any value, where its result is checked later. `Anything` stands for
 * `PlainLiteral`. As a type parameter that is never inferred, it is not used to fill in a call. The
 * compiler keeps literals for it only if it is a member of the outermost union.
 */
export type AnyForNow<Site extends unknown[], Anything> =
  LevelOf<Site> extends 'member' ? never : NoInfer<Anything>;

/** What a function in `with` should give. On a class, that is what fits the methods in `only`. */
export type Expected<Site extends unknown[], Static, Only, Otherwise> =
  LevelOf<Site> extends 'class'
    ? | ExpectedOfAll<MethodsOf<ReceiverAt<Site, Static>, Literal<ItemOf<Only>>>, Otherwise>
      | UntilResolved<Only, Otherwise>
    : Otherwise;

/**
 * `never` once `Only` is known. Before 5.9, TypeScript types the arguments of a call in the rescuer
 * while it is not. With nothing expected then, it would widen the literal in `err({ code: 'lost' })`.
 */
type UntilResolved<Only, Type> = Only extends unknown ? never : Type;

type MethodsOf<Self, Name> = Name extends PropertyKey ? MethodOf<Self, Name> : never;

/** `Only` is not known yet while the compiler infers a rescuer that has no untyped parameter. */
type ExpectedOfAll<Method, Otherwise, Value = CommonValue<Method>> = unknown extends Value
  ? Otherwise
  : Rescued<Value, CanWait<Method>> | IfGenerator<Method, AnyGenerator<unknown, Value>>;

/** `FallbackFor` is more exact, but would add a fifth to the cost of checking a class rule. */
type IfGenerator<Method, Type> = [Method] extends [(...args: never) => { next: unknown }]
  ? Type
  : never;

/** What fits each of these methods. Inferring a parameter from a union gives the intersection. */
type CommonValue<Method> = (
  Method extends unknown ? (value: Needed<ValueOf<Method>>) => void : never
) extends (value: infer Value) => void
  ? Value
  : never;

/** A method that returns `void` takes any result. */
type Needed<Value> = [Value, void] extends [void, Value] ? unknown : Value;
