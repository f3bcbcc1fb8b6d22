/** With `outermost`, a class rule covers the public methods, so it can be checked against each. */

import type { FallbackFor, FaultOfFallback } from './fallback.js';
import type { MemberOf, MethodName, Shown } from './member.js';
import type { Mistake } from './mistake.js';
import type { CanWait, Ignored, Rescued, ValueOf } from './result.js';

/** The public methods that `only` and `except` leave covered. A pattern could mean any, so none. */
type Covered<Self, Only, Except> = [Unreadable<ItemOf<Only | Except>>] extends [never]
  ? Exclude<MethodName<Self> & ([Only] extends [never] ? unknown : ItemOf<Only>), ItemOf<Except>>
  : never;

export type ItemOf<Selection> = Selection extends readonly (infer Item)[] ? Item : Selection;

type Unreadable<Item> = Item extends RegExp ? Item : string extends Item ? Item : never;

/** What a function or a named method returns. Where that is unknown, it fits anywhere. */
export type ResultOf<Self, Handler> = Handler extends string | symbol
  ? ResultOf<unknown, MemberOf<Self, Handler> & object>
  : Handler extends (...args: never) => infer Result
    ? unknown extends Result
      ? never
      : Result
    : never;

/** A sentence for each covered method that the rescuer cannot stand in for. */
export type RescuerFaults<
  Self,
  Only,
  Except,
  Rescuer,
  Name = Covered<Self, Only, Except>,
> = Name extends keyof Self
  ? [ResultOf<Self, Rescuer>] extends [RescuedIn<NonNullable<Self[Name]>>]
    ? FaultOfFallback<NonNullable<Self[Name]>, ResultOf<Self, Rescuer>, Shown<Name>>
    : `the rescuer's result does not fit ${Shown<Name>}`
  : never;

type RescuedIn<Method> = Rescued<ValueOf<Method>, CanWait<Method>, FallbackFor<Method>>;

/** A sentence for each covered method that cannot await the handler. */
export type HandlerFaults<
  Self,
  Only,
  Except,
  Handler,
  Name = Covered<Self, Only, Except>,
> = Name extends keyof Self
  ? [ResultOf<Self, Handler>] extends [Ignored<CanWait<NonNullable<Self[Name]>>>]
    ? never
    : `${Shown<Name>} is sync, and cannot await an async handler`
  : never;

export type EnsurerFaults<Self, Only, Except, Ensurer> = HandlerFaults<
  Self,
  Only,
  Except | Exclude<Conversion, ItemOf<Only>>,
  Ensurer
>;

/** Class-wide ensurers skip these. */
type Conversion = 'toJSON' | 'toLocaleString' | 'toString' | 'valueOf' | typeof Symbol.toPrimitive;

/**
 * Any value at all, so that `outermost` can name the method that it does not fit. The methods'
 * results keep a literal in the rescuer from widening.
 */
export type AnyResultOf<Self> =
  ExpectedIn<Self[MethodName<Self> & keyof Self]> | NonNullable<unknown> | null | undefined | void;

/** With a generator among the promised values, TypeScript 7 would widen `Promise.resolve('off')`. */
type ExpectedIn<Method> = Rescued<ValueOf<Method>, CanWait<Method>> | FallbackFor<Method>;

/** The type of `outermost`. */
export type Faultless<Faults> = [Faults] extends [never] ? boolean : false | Mistake<Faults>;
