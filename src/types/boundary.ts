/** Which of a class's methods a rule is known to cover, and whether its handlers fit each. */

import type { AnyGenerator, FallbackFor } from './fallback.js';
import type { MemberOf, MethodName, MethodOf, Shown } from './member.js';
import type { Mistake } from './mistake.js';
import type { CanWait, Ignored, ValueOf } from './result.js';

/** Those named in `only`, or else the public ones. A pattern could mean any method, so it adds none. */
export type Covered<Self, Only, Except> = [Only] extends [never]
  ? [ItemOf<Except>] extends [Literal<ItemOf<Except>>]
    ? Exclude<MethodName<Self>, ItemOf<Except>>
    : never
  : Named<Only, Except>;

type Named<Only, Except> = Exclude<Literal<ItemOf<Only>>, ItemOf<Except>>;

export type ItemOf<Selection> = Selection extends readonly (infer Item)[] ? Item : Selection;

export type Literal<Item> = Item extends string | symbol
  ? string extends Item
    ? never
    : symbol extends Item
      ? never
      : Item
  : never;

/** What a function or a named method returns. Where that is unknown, it fits anywhere. */
export type ResultOf<Self, Handler> = Handler extends string | symbol
  ? ResultOf<unknown, MemberOf<Self, Handler> & object>
  : Handler extends (...args: never) => infer Result
    ? unknown extends Result
      ? never
      : Result
    : never;

/** What `until` is given by the methods in `only`, if that has names alone. It skips a generator. */
export type ResultsOfNamed<Self, Only, Except> = [Only] extends [never]
  ? unknown
  : [ItemOf<Only>] extends [Literal<ItemOf<Only>>]
    ? ResultsOf<Self, Named<Only, Except>>
    : unknown;

type ResultsOf<Self, Name> = Name extends PropertyKey
  ? MethodOf<Self, Name> extends (...args: never) => AnyGenerator<unknown>
    ? never
    : ValueOf<MethodOf<Self, Name>>
  : never;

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
 * Any value at all, so that a later check can name the method that it does not fit. The methods'
 * results keep a literal in the rescuer from widening.
 */
export type AnyResultOf<Self> =
  ExpectedIn<Self[MethodName<Self> & keyof Self]> | NonNullable<unknown> | null | undefined | void;

type ExpectedIn<Method> = ValueOf<Method> | FallbackFor<Method>;

/** The type of `outermost`. */
export type Faultless<Faults> = [Faults] extends [never] ? boolean : false | Mistake<Faults>;
