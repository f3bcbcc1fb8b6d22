import type { AnyResultOf, ResultsOfNamed } from './boundary.js';
import type { Call, EnsureCall } from './call.js';
import type { AnyLiteral } from './expected.js';
import type { FallbackFor } from './fallback.js';
import type { CanWait, Ignored, Rescued, ValueOf } from './result.js';
import type { LevelOf, MemberAt, ReceiverAt } from './site.js';

/**
 * All that the types of options need to know of where a rule is used. It is an interface because the
 * compiler works out its members only when they are asked for, and only once.
 *
 * `Self` and `Args` are what a handler's annotations say, and count where nothing is known.
 */
export interface Place<
  Site extends unknown[] = unknown[],
  Static = unknown,
  Self = unknown,
  Args extends readonly unknown[] = readonly unknown[],
  Only = never,
> {
  readonly site: Site;
  readonly static: Static;
  readonly level: LevelOf<Site>;
  readonly receiver: ReceiverAt<Site, Static>;
  readonly self: Or<ReceiverAt<Site, Static>, Self>;
  readonly call: Call<Or<ReceiverAt<Site, Static>, Self>, ArgsAt<Site, Args>, NameAt<Site, Only>>;
  readonly ensureCall: EnsureCall<
    Or<ReceiverAt<Site, Static>, Self>,
    ArgsAt<Site, Args>,
    NameAt<Site, Only>
  >;
  readonly value: ValueOf<MemberAt<Site>>;
  readonly canWait: CanWait<MemberAt<Site>>;

  // What each kind of handler may return.
  readonly rescued:
    | KeepingLiterals<Site>
    | (LevelOf<Site> extends 'class'
        ? AnyResultOf<ReceiverAt<Site, false>> | AnyResultOf<ReceiverAt<Site, true>>
        : Rescued<ValueOf<MemberAt<Site>>, CanWait<MemberAt<Site>>, FallbackFor<MemberAt<Site>>>);
  readonly translated: Error;
  readonly reported: unknown;
  readonly ignored: Ignored<CanWait<MemberAt<Site>>>;
}

export type AnyPlace = Record<keyof Place, unknown> & { readonly site: unknown[] };

/** `This` is kept out of the place, which is settled as soon as a parameter needs a type from it. */
export type ThisAt<At extends AnyPlace, This> = Or<At['receiver'], This>;

/** So is the result that `until` is annotated to take, which counts where no method is known. */
export type ValueAt<At extends AnyPlace, Only, Except, Annotated> = At['level'] extends 'member'
  ? At['value']
  : Or<ResultsOfNamed<At['receiver'], Only, Except>, Annotated>;

type Or<Known, Annotated> = unknown extends Known ? Annotated : Known;

type ArgsAt<Site extends unknown[], Annotated> =
  LevelOf<Site> extends 'member'
    ? MemberAt<Site> extends (...args: infer Args) => unknown
      ? Args
      : readonly unknown[]
    : Annotated;

/** On a class without `only`, the name may be that of any method, a subclass's too. */
type NameAt<Site extends unknown[], Only> = Site[1] extends
  string | { kind: MemberKind; name: string }
  ? string
  : [Only] extends [never]
    ? string | symbol
    : Only extends string | RegExp | readonly (string | RegExp)[]
      ? string
      : string | symbol;

type MemberKind = 'method' | 'getter' | 'setter' | 'field';

/** A result that is checked later, where the rule is applied, must stay as exact as it was written. */
type KeepingLiterals<Site extends unknown[]> = LevelOf<Site> extends 'member' ? never : AnyLiteral;
