/** What may stand where a handler belongs: a function, or the name of a method that is one. */

import type { ResultOf } from './boundary.js';
import type { FaultOfFallback, Iterating } from './fallback.js';
import type { Caught, ErrorClass } from './matcher.js';
import type { IsHidden, MemberOf, MethodName, Shown } from './member.js';
import type { Mistake } from './mistake.js';
import type { AnyPlace, Place, ThisAt } from './place.js';
import type { IsNothing, ReturnsNothing } from './result.js';
import type { MemberAt, ReceiverAt } from './site.js';

/** What was written for a handler. The primitives here keep a name from widening to `string`. */
export type Written = string | symbol | object;

/** The compiler prints a property's type in full, where it would print an alias by its name. */
export interface Functions<At extends AnyPlace, This> {
  readonly rescuer: (this: ThisAt<At, This>, error: Error, call: At['call']) => At['rescued'];
  readonly reporter: (this: ThisAt<At, This>, error: unknown, call: At['call']) => unknown;
  readonly ensurer: (
    this: ThisAt<At, This>,
    self: At['self'],
    call: At['ensureCall'],
  ) => At['ignored'];
}

/** What fails an attempt: an error or, with `until`, a result too. */
export type Reason<At extends AnyPlace, In, Key> = 'until' extends Key
  ? Caught<In> | At['value']
  : Caught<In>;

/**
 * The name of a method that takes an error, and gives the place's `Result`. The compiler goes over
 * this type many times for each rule, so it takes the site, which is cheaper than a place.
 */
export type NamedHandler<
  Given,
  Site extends unknown[],
  Static,
  In,
  Result extends keyof Place,
  Key = never,
> = Given extends string | symbol
  ? IsVague<Given> extends true
    ? string | symbol
    : CheckedName<
        Place<Site, Static>,
        Given,
        (
          error: Reason<Place<Site>, In, Key>,
          call: Place<Site, Static>['call'],
        ) => Place<Site, Static>[Result]
      >
  : Given extends ErrorClass
    ? Result extends 'translated'
      ? Mistake<'this class does not take (message, { cause }): give `as` a function that makes the error'>
      : Mistake<'an error class belongs in the `in` option'>
    : never;

export type NamedEnsurer<Given, Site extends unknown[], Static> = Given extends string | symbol
  ? IsVague<Given> extends true
    ? string | symbol
    : CheckedName<Place<Site, Static>, Given, () => Place<Site>['ignored']>
  : never;

type IsVague<Name> = string extends Name ? true : symbol extends Name ? true : false;

/** The name if it is a good one, else a sentence, and the names for an editor to offer. */
type CheckedName<
  At extends AnyPlace,
  Name extends string | symbol,
  Signature,
  Self = At['receiver'],
> = unknown extends Self
  ? Name
  : Name extends keyof Self
    ? NonNullable<Self[Name]> extends Signature
      ? Name
      : Mistake<Misfit<Self[Name], Signature, At['canWait'], Shown<Name>>>
    : IsHidden<Self, Name> extends true
      ? CheckedHiddenName<At, Name, Signature, MemberOf<Self, Name>>
      : Mistake<`there is no method named ${Shown<Name>}`> | Completing<MethodName<Self>, Name>;

/** Programs that work annotate a `private` or `protected` handler's parameters loosely. */
type CheckedHiddenName<At extends AnyPlace, Name, Signature, Method> = Signature extends (
  ...args: never
) => infer Result
  ? NonNullable<Method> extends (...args: never) => Result
    ? Name
    : Mistake<Misfit<Method, Signature, At['canWait'], Shown<Name>>>
  : never;

/** Only these are offered, as a long list would crowd the sentence out of the compiler's error. */
type Completing<Names, Typed> = Extract<Names, `${NoInfer<Typed> & string}${string}`>;

type Misfit<Method, Signature, Waits, Name extends string> = [Method, Waits] extends [
  (...args: never) => PromiseLike<unknown>,
  false,
]
  ? `${Name} is async, and a sync method cannot await it`
  : [Method, Signature] extends [(...args: never) => infer Given, (...args: never) => infer Needed]
    ? [IsNothing<Given>, [Given] extends [Needed] ? true : false] extends [true, false]
      ? `${Name} ${ReturnsNothing<Given>}`
      : DoesNotFit<Name>
    : DoesNotFit<Name>;

type DoesNotFit<Name extends string> = `the parameters or the result of ${Name} do not fit`;

/** The `this` of `Rescue`, which lets the compiler judge a rescuer after it has inferred its type. */
export type FallbackCheck<Site extends unknown[], Rescuer, Name extends string> =
  MemberAt<Site> extends Iterating
    ? NoneOrMistake<FaultOfFallback<MemberAt<Site>, ResultOf<ReceiverAt<Site>, Rescuer>, Name>>
    : unknown;

type NoneOrMistake<Fault> = [Fault] extends [never] ? unknown : Mistake<Fault>;
