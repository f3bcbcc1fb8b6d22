/**
 * Under `rescata/strict`, a rule's type carries what its rescuer gives and which methods it names,
 * and both are checked wherever the rule is applied.
 */

import type { ItemOf } from './boundary.js';
import type { FallbackFor, FaultOfFallback } from './fallback.js';
import type { MemberOf, Shown } from './member.js';
import type { CanWait, IsNothing, Rescued, ReturnsNothing, ValueOf } from './result.js';
import type { IsStrict } from './settings.js';
import type { LevelOf, MemberAt, ReceiverAt } from './site.js';

/** What a rescuer gives. A method's result is known only once the rule meets its class. */
export type GivenBy<Rescuer> = Rescuer extends string | symbol
  ? { readonly '~resultOf': Rescuer }
  : Rescuer extends (...args: never) => infer Result
    ? Known<Result>
    : never;

/** `any` fits everywhere, and would absorb the other members of a union. */
export type Known<Type> = 0 extends 1 & Type ? never : Type;

/** What a rule does on a class. Reporters and `as` let the error go on, so they have no reach. */
export type Reach<Only = unknown, Except = unknown, Static = unknown, Gives = unknown> = [
  only: Only,
  except: Except,
  isStatic: Static,
  gives: Gives,
];

/**
 * A sentence for each thing that is wrong with a rule at this site. The rule is looked at before the
 * site, so that a rule with nothing to check is also accepted where the site is generic.
 */
export type FaultsAt<Site extends unknown[], NeedsOnly, Gives, Reaches> = IsStrict extends true
  ? | ([Known<Gives>] extends [never] ? never : FaultsOfFallback<Site, Gives, Known<Reaches>>)
    | (NeedsOnly extends true ? FaultOfReach<Site, Known<Reaches>> : never)
  : never;

type FaultsOfFallback<Site extends unknown[], Gives, Reaches> =
  LevelOf<Site> extends 'member'
    ? FaultOfResult<ReceiverAt<Site>, MemberAt<Site>, Gives, 'this method'>
    : Reaches extends Reach<infer Only, infer Except, infer Static, infer Own>
      ? OnClass<
          Site,
          FaultsOfNamed<ReceiverAt<Site, Static>, Named<ItemOf<Only>, ItemOf<Except>>, Own>
        >
      : never;

type FaultOfReach<Site extends unknown[], Reaches> =
  Reaches extends Reach<never>
    ? OnClass<
        Site,
        'name the methods in `only`: private helpers and inherited internals would be covered too'
      >
    : never;

/** A mere `ClassDecorator` is given `Function`, which tells nothing. */
type OnClass<Site extends unknown[], Faults> =
  LevelOf<Site> extends 'class' ? (Function extends Site[0] ? never : Faults) : never;

/** A pattern, or a string that is not known, could mean any method, so it is not checked. */
type Named<Only, Except> = Exclude<Literal<Only>, Except>;

export type Literal<Item> = Item extends string | symbol
  ? string extends Item
    ? never
    : symbol extends Item
      ? never
      : Item
  : never;

type FaultsOfNamed<Self, Name, Gives> = Name extends PropertyKey
  ? FaultOfResult<Self, MethodOf<Self, Name>, Gives, Shown<Name>>
  : never;

export type MethodOf<Self, Name extends PropertyKey> = Name extends keyof Self
  ? NonNullable<Self[Name]>
  : MemberOf<Self, Name>;

type FaultOfResult<Self, Method, Gives, Name extends string> = FaultOfValue<
  `the rescuer's result does not fit ${Name}`,
  Name,
  Resolved<Self, Gives>,
  ValueOf<Method>,
  CanWait<Method>,
  Method
>;

type Resolved<Self, Gives> = Gives extends { readonly '~resultOf': infer Name extends PropertyKey }
  ? GivenBy<MethodOf<Self, Name>>
  : Gives;

/**
 * Comparing functions gives an answer where `Value` has a type parameter; comparing tuples would
 * not. Where there is no answer, the compiler prints the arguments, so `Misfit` is one of them.
 */
type FaultOfValue<
  Misfit extends string,
  Name extends string,
  Gives,
  Value,
  Waits,
  Method,
> = (() => Gives) extends () => Rescued<Value, Waits, FallbackFor<Method>>
  ? FaultOfFallback<Method, Gives, Name>
  : [Gives] extends [Rescued<Value, true>]
    ? `an async rescuer does not fit ${Name}, which is sync`
    : IsNothing<Gives> extends true
      ? `${Misfit}, as it ${ReturnsNothing<Gives>}`
      : [Extract<Value, Awaited<Gives>>] extends [never]
        ? Misfit
        : `${Misfit}: a literal in it may need \`as const\``;
