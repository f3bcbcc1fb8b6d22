/**
 * A class rule's result is checked only once it has been inferred. Until then any value is let in,
 * but the expected type still steers that inference: it keeps literals from widening, and it fills
 * in what a call leaves open, such as the `Value` of `Promise.reject<Value>()`.
 */

import type { ItemOf } from './boundary.js';
import type { AnyGenerator } from './fallback.js';
import type { Rescued, ValueOf } from './result.js';
import type { IsStrict } from './settings.js';
import type { LevelOf, ReceiverAt } from './site.js';
import type { Literal, MethodOf } from './strict.js';

/** Any value at all. As the expected type of a result, it keeps literals and tuples from widening. */
export type AnyLiteral = PlainLiteral | PromiseLike<PlainLiteral>;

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
export type AnyForNow<Site extends unknown[], Anything> = IsStrict extends true
  ? LevelOf<Site> extends 'member'
    ? never
    : NoInfer<Anything>
  : never;

/** What a function in `with` should give. On a class, that is what fits the methods in `only`. */
export type Expected<Site extends unknown[], Static, Only, Otherwise> = IsStrict extends true
  ? LevelOf<Site> extends 'class'
    ? | ExpectedOfAll<MethodsOf<ReceiverAt<Site, Static>, Literal<ItemOf<Only>>>, Otherwise>
      | UntilResolved<Only, Otherwise>
    : Otherwise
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
  : Rescued<Value, true> | IfGenerator<Method, AnyGenerator<unknown, Value>>;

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
