/**
 * A rule that is not written on its method carries what its rescuer gives and which methods it
 * names. Both are checked wherever the rule is applied.
 */

import type { Covered } from './boundary.js';
import type { Open } from './expected.js';
import type { FallbackFor, FaultOfFallback } from './fallback.js';
import type { MethodOf, Shown } from './member.js';
import type { CanWait, IsNothing, Rescued, ReturnsNothing, ValueOf } from './result.js';
import type { AnyFunction, LevelOf, MemberAt, ReceiverAt } from './site.js';

/** What a rescuer gives. A method's result is known only once the rule meets its class. */
export type GivenBy<Rescuer> = Rescuer extends string | symbol
  ? { readonly '~resultOf': Rescuer }
  : Rescuer extends (...args: never) => infer Result
    ? Known<Result>
    : never;

type WithoutFiller<Result> =
  Result extends PromiseLike<infer Value>
    ? [Extract<Known<Value>, Open>] extends [never]
      ? Result
      : Promise<Unfilled<Value>>
    : Result;

type Unfilled<Value> = Value extends Open ? never : void extends Value ? never : Value;

/** `any` fits everywhere, and would absorb the other members of a union. */
export type Known<Type> = 0 extends 1 & Type ? never : Type;

/** Which methods of a class get which fallback. */
export type Reach<Only, Except, Static, Gives> = [
  only: Only,
  except: Except,
  isStatic: Static,
  gives: Gives,
];

/**
 * A sentence for each method that the fallback does not fit. The rule is looked at before the site,
 * so that one with no fallback is also accepted where the site is generic. A mere `ClassDecorator`
 * is given `Function`, which tells nothing.
 */
export type FaultsAt<Site extends unknown[], Gives, Reaches> = [Known<Gives>] extends [never]
  ? never
  : FaultsOfFallback<Site, Gives, Reaches>;

/** It has a name of its own, which the compiler prints in place of all this. */
type FaultsOfFallback<Site extends unknown[], Gives, Reaches> =
  LevelOf<Site> extends 'member'
    ? FaultOfResult<ReceiverAt<Site>, MemberAt<Site>, Gives, 'this method'>
    : LevelOf<Site> extends 'class'
      ? Function extends Site[0]
        ? never
        : FaultsOnClass<Site, Known<Reaches>>
      : never;

type FaultsOnClass<Site extends unknown[], Reaches> =
  Reaches extends Reach<infer Only, infer Except, infer Static, infer Gives>
    ? FaultsOfEach<ReceiverAt<Site, Static>, Covered<ReceiverAt<Site, Static>, Only, Except>, Gives>
    : never;

type FaultsOfEach<Self, Name, Gives> = Name extends PropertyKey
  ? FaultOfResult<Self, MethodOf<Self, Name>, Gives, Shown<Name>>
  : never;

type FaultOfResult<Self, Method, Gives, Name extends string> = FaultOfValue<
  `the rescuer's result does not fit ${Name}`,
  Name,
  RescuerOf<Self, Gives>,
  GivenBy<RescuerOf<Self, Gives>>,
  ValueOf<Method>,
  CanWait<Method>,
  Method
>;

/** A named rescuer stays a function, as it may be generic or overloaded. */
type RescuerOf<Self, Gives> = Gives extends { readonly '~resultOf': infer Name extends PropertyKey }
  ? Extract<MethodOf<Self, Name>, AnyFunction>
  : () => WithoutFiller<Gives>;

/**
 * Comparing functions gives an answer where `Value` has a type parameter; comparing tuples would
 * not. Where there is no answer, the compiler prints the arguments, so `Misfit` is one of them.
 */
type FaultOfValue<
  Misfit extends string,
  Name extends string,
  Rescuer,
  Gives,
  Value,
  Waits,
  Method,
> = (() => Rescuer) extends () => (...args: never) => Rescued<Value, Waits, FallbackFor<Method>>
  ? FaultOfFallback<Method, Gives, Name>
  : [Gives] extends [Rescued<Value, true>]
    ? `an async rescuer does not fit ${Name}, which is sync`
    : IsNothing<Gives> extends true
      ? `${Misfit}, as it ${Name extends 'this method' ? ReturnsNothing<Gives> : 'returns nothing'}`
      : [Extract<Value, Awaited<Gives>>] extends [never]
        ? Misfit
        : `${Misfit}: a literal in it may need \`as const\``;
