/**
 * A site is the tuple of arguments that the compiler passes to a decorator. TypeScript infers it
 * from where the decorator is used, and all we know of the decorated member is read from it.
 */

import type { InstanceOf } from './matcher.js';

/**
 * What `Rescue`, `Ensure`, `Retry`, `Report` and `policy` return: a decorator for either dialect,
 * and an argument for `policy`, `guard` and `applyRules`.
 *
 * @example
 * ```ts
 * export function patient(attempts: number): RuleDecorator {
 *   return policy(Retry({ in: { status: 503 }, attempts }), Report((error) => console.error(String(error))));
 * }
 * ```
 */
export interface RuleDecorator<Site extends unknown[] = unknown[]> {
  // One signature, as overloads lose the inference. The union keeps the legacy dialect from
  // counting parameters: it would pass two arguments to a lone rest parameter, and want three.
  (...site: Site | [never] | ([Site] extends [never] ? unknown[] : never)): void;
  /** Not for use: it changes without notice. */
  readonly '~rules': unknown;
  /** Not for use. As a `SharedRule` lacks it, an array of both keeps both types, and so the checks. */
  readonly '~unchecked'?: true;
}

export type AnyClass = Function & { readonly prototype: object };

export type AnyFunction = (...args: never) => unknown;

export type GuardSite<Target> = Target extends AnyFunction
  ? [Target, ClassMethodDecoratorContext<ThisParameterType<Target>> & { name: string }]
  : [abstract new () => Target];

/**
 * Nothing is known of a rule that is kept in a constant or a policy, or is only asked to be some
 * `MethodDecorator`, or one of several kinds, as by `applyDecorators`.
 */
export type LevelOf<Site extends unknown[]> = [Site] extends [never]
  ? 'unknown'
  : Site['length'] extends 1
    ? 'class'
    : object extends Site[0]
      ? 'unknown'
      : Site[1] extends { kind: 'class' }
        ? 'class'
        : 'member';

export type ReceiverAt<Site extends unknown[], Static = false> =
  LevelOf<Site> extends 'member'
    ? Site[1] extends { access: { has(object: infer Self): boolean } }
      ? Self
      : Site[0]
    : LevelOf<Site> extends 'class'
      ? Static extends true
        ? Site[0]
        : InstanceOf<Site[0]>
      : unknown;

/** The member as a function. Only as a property does a method's `this` type name its class. */
export type MemberAt<Site extends unknown[]> =
  LevelOf<Site> extends 'member'
    ? Site[1] extends { kind: 'method'; name: infer Name }
      ? PropertyOr<ReceiverAt<Site>, Name, Site[0]>
      : Site[1] extends { kind: 'field'; access: { get(object: never): infer Field } }
        ? Field
        : Site[1] extends PropertyKey
          ? LegacyMember<Site[0], Site[1], Site[2]>
          : Site[0]
    : unknown;

/**
 * A legacy decorator on an accessor stands for its getter and setter. A getter that gives a function
 * looks like a method, unless it is read-only.
 */
type LegacyMember<Self, Name, Descriptor> =
  Descriptor extends TypedPropertyDescriptor<infer Member>
    ? [Member] extends [AnyFunction]
      ? IsReadonly<Self, Name> extends true
        ? () => Member
        : PropertyOr<Self, Name, Member>
      : IsOptional<Self, Name> extends true
        ? NonNullable<Member>
        : (...args: [] | [value: Member]) => Member
    : unknown;

/** The class is asked first, as its answer is kept for all its methods, and is mostly "no". */
type IsReadonly<Self, Name> =
  HasReadonly<Self> extends true ? HasReadonly<Pick<Self, Name & keyof Self>> : false;

/** Assignability ignores `readonly`, but two such functions are alike only if their types are identical. */
type HasReadonly<Type> =
  (<Other>() => Other extends { [Key in keyof Type]: 0 } ? 1 : 2) extends <
    Other,
  >() => Other extends { -readonly [Key in keyof Type]: 0 } ? 1 : 2
    ? false
    : true;

/** A method may be optional, and an accessor may not. */
type IsOptional<Self, Name> = Name extends keyof Self
  ? object extends Pick<Self, Name>
    ? true
    : false
  : false;

type PropertyOr<Self, Name, Hidden> = Name extends keyof Self ? Self[Name] : Hidden;
