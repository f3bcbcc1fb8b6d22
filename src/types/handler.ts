/** What may stand where a handler belongs: a function, or the name of a method that is one. */

import type { Call, EnsureCall } from './call.js';
import type { ErrorClass } from './matcher.js';
import type { Mistake, Spelt } from './mistake.js';
import type { ArgsAt, IfSync, SelfAt, ValueAt } from './site.js';

/** What was written for a handler. The primitives here keep a name from widening to `string`. */
export type Written = string | symbol | object;

/** A function that is called like a rescuer. */
export type OnError<Site, Static, Error, Result> = Spelt<
  (
    this: SelfAt<Site, Static>,
    error: Error,
    call: Call<SelfAt<Site, Static>, ArgsAt<Site>>,
  ) => Result
>;

export type Handler<Site, Static, Name, Error, Result> = Spelt<
  | OnError<Site, Static, Error, Result>
  | Named<SelfAt<Site, Static>, Name, OnError<Site, Static, Error, Result>>
>;

export type Ensurer<Site, Static, Name> = Spelt<
  | ((
      this: SelfAt<Site, Static>,
      self: SelfAt<Site, Static>,
      call: EnsureCall<SelfAt<Site, Static>, ArgsAt<Site>>,
    ) => Ignored<Site>)
  | Named<SelfAt<Site, Static>, Name, () => Ignored<Site>>
>;

/** What a rescuer may return. */
export type Rescued<Site> = Spelt<
  | ValueAt<Site>
  | IfSync<Site, never, PromiseLike<ValueAt<Site>>>
  | ([ValueAt<Site>, void] extends [void, ValueAt<Site>] ? Ignored<Site> : never)
>;

/** A result that nobody reads. In a sync method it must be no promise, as nobody would await it. */
export type Ignored<Site> = IfSync<Site, NoPromiseInASyncMethod, unknown>;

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

/** The name if it is a good one, else a sentence that the name will not match. */
type Named<Self, Name, Signature> = Name extends string | symbol
  ? unknown extends Self
    ? Name
    : Name extends keyof Self
      ? NonNullable<Self[Name]> extends Signature
        ? Name
        : `the parameters or the result of ${Shown<Name>} do not fit`
      : IsHidden<Self, Name> extends true
        ? Name
        : `there is no method named ${Shown<Name>}`
  : Name extends ErrorClass
    ? 'an error class belongs in the `in` option'
    : never;

/**
 * `keyof` lists public members only. With a private one this intersection is `never`, and
 * indexing it gives a protected one's type, or `unknown` for a name that no member has.
 */
type IsHidden<Self, Name extends string | symbol> = string extends Name
  ? true
  : unknown extends (Self & Record<Name, unknown>)[Name]
    ? false
    : true;

type Shown<Name> = Name extends string ? Name : 'this symbol';
