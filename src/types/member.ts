/** What the compiler can tell of a class's members. */

import type { AnyFunction } from './site.js';

/** The public methods. To the compiler, a field that holds a function is one too. */
export type MethodName<Self> = keyof Self extends infer Name
  ? Name extends keyof Self
    ? [Self[Name]] extends [AnyFunction | undefined]
      ? Name
      : never
    : never
  : never;

/** `keyof` lists public members only, but this finds the others too, or else gives `unknown`. */
export type MemberOf<Self, Name extends PropertyKey> = (Self & Record<Name, unknown>)[Name];

export type MethodOf<Self, Name extends PropertyKey> = Name extends keyof Self
  ? NonNullable<Self[Name]>
  : MemberOf<Self, Name>;

export type IsHidden<Self, Name extends PropertyKey> =
  unknown extends MemberOf<Self, Name> ? false : true;

export type Shown<Name> = Name extends string ? Name : 'this symbol';
