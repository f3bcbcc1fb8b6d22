/**
 * A site is the tuple of arguments that the compiler passes to a decorator. TypeScript infers it
 * from where the decorator stands, and all we know of the decorated member is read from it.
 */

import type { InstanceOf } from './matcher.js';

/**
 * What `Rescue`, `Ensure`, `Retry`, `Report` and `policy` return: a decorator for either dialect,
 * and an argument for `policy`, `guard` and `applyRules`.
 *
 * @example
 * ```ts
 * function patient(attempts: number): RuleDecorator {
 *   return policy(Retry({ attempts }), Report(console.error));
 * }
 * ```
 */
export interface RuleDecorator<Site extends unknown[] = unknown[]> {
  // One signature, as overloads lose the inference. The union keeps the legacy dialect from
  // counting parameters: it would pass two arguments to a lone rest parameter, and want three.
  (...site: Site | [never] | ([Site] extends [never] ? unknown[] : never)): void;
  /** Not for use: it changes without notice. */
  readonly '~rules': unknown;
}

/**
 * The site as handlers see it: they must not steer its inference. Nothing is known where the rule
 * is only asked to be some `MethodDecorator`, or one of several kinds, as by `applyDecorators`.
 */
export type Known<Site extends unknown[]> = NoInfer<
  [Site] extends [never]
    ? unknown[]
    : Site['length'] extends 1
      ? Site
      : object extends Site[0]
        ? unknown[]
        : Site
>;

export type AnyClass = Function & { readonly prototype: object };

type AnyFunction = (...args: never) => unknown;

export type GuardSite<Target> = Target extends AnyFunction
  ? [Target, ClassMethodDecoratorContext<ThisParameterType<Target>>]
  : [abstract new () => Target];

export type IsMember<Site> = Site extends [unknown, { kind: 'class' }] | [unknown]
  ? false
  : Site extends [unknown, unknown, ...unknown[]]
    ? true
    : false;

/** The receiver. */
export type SelfAt<Site, Static> = Site extends [infer Class, { kind: 'class' }] | [infer Class]
  ? Static extends true
    ? Class
    : InstanceOf<Class>
  : Site extends [unknown, { access: { has(object: infer Self): boolean } }]
    ? Self
    : Site extends [infer Self, string | symbol | number, ...unknown[]]
      ? Self
      : unknown;

/** The member as a function. A legacy decorator on an accessor stands for its getter and setter. */
type MemberAt<Site> = Site extends [infer Member, { kind: 'method' | 'getter' | 'setter' }]
  ? Member
  : Site extends [unknown, { kind: 'field'; access: { get(object: never): infer Member } }]
    ? Member
    : Site extends [unknown, unknown, TypedPropertyDescriptor<infer Member>]
      ? [Member] extends [AnyFunction]
        ? Member
        : (...args: [] | [value: Member]) => Member
      : unknown;

export type ArgsAt<Site> =
  MemberAt<Site> extends (...args: infer Args) => unknown ? Args : readonly unknown[];

export type ResultAt<Site> =
  MemberAt<Site> extends (...args: never) => infer Result ? Result : unknown;

/** What the call comes to in the end. Only as a property does a method's `this` type name its class. */
export type ValueAt<Site> = ValueOf<MemberAt<Site>, unknown> | ValueOf<PropertyAt<Site>, never>;

type PropertyAt<Site> = Site extends
  [unknown, { kind: 'method'; name: infer Name }] | [unknown, infer Name, unknown]
  ? SelfAt<Site, false>[Name & keyof SelfAt<Site, false>]
  : never;

/** Inferring from one union, not by cases, also works where the result is a type parameter. */
type ValueOf<Member, Otherwise> = Member extends (
  ...args: never
) =>
  | PromiseLike<infer Value>
  | Generator<unknown, infer Value, never>
  | AsyncGenerator<unknown, infer Value, never>
  | infer Value
  ? Value
  : Otherwise;

/** Picks by whether the member is known never to be awaited. */
export type IfSync<Site, Sync, Otherwise> = [CanWait<ResultAt<Site>>] extends [false]
  ? Sync
  : Otherwise;

type CanWait<Result> = unknown extends Result
  ? true
  : Result extends PromiseLike<unknown> | AsyncIterable<unknown>
    ? true
    : false;
