/** A rule that is written apart from any class may say what it needs of one. */

import type { IsHidden, Shown } from './member.js';
import type { InstanceOf } from './matcher.js';
import type { Mistake } from './mistake.js';
import type { IsStrict } from './settings.js';
import type { LevelOf, RuleDecorator } from './site.js';
import type { FaultsAt, GivenBy, Known, Reach } from './strict.js';

/**
 * A rule or policy that is checked where it is used. The class must have the members that its
 * handlers need, public or not. Under `rescata/strict`, what its rescuer gives must fit the method.
 * The third parameter is inferred, and is not for use.
 *
 * @example
 * ```ts
 * export const closing: SharedRule<{ close(): void }> = Ensure((self: { close(): void }) => self.close());
 * ```
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- a rule of any kind fits, unchecked
export interface SharedRule<Needs, Gives = any, Reaches = any> {
  <Target, Context = undefined, Descriptor = undefined>(
    target?: Target,
    context?: Context,
    descriptor?: Descriptor,
    ...rest: unknown[]
  ):
    | void
    | (Target extends unknown
        ? Mistake<
            | Lack<Lacking<ReceiversOf<Target, Context>, Needs>>
            | FaultsAt<SiteOf<Target, Context, Descriptor>, true, Gives, Reaches>
          >
        : never);
  // No decorator gets as far as this one. It makes the rule fit any other type of decorator.
  (...site: unknown[]): void;
  /** Not for use: it changes without notice. */
  readonly '~rules': unknown;
  /** Not for use: it changes without notice. */
  readonly '~needs'?: (receiver: Needs) => void;
  /** Not for use: it changes without notice. */
  readonly '~checks'?: [Gives, Reaches];
  /** Not for use: it changes without notice. */
  readonly '~faults'?: <Site extends unknown[], NeedsOnly>(
    site: Site,
    needsOnly: NeedsOnly,
  ) => Mistake<FaultsAt<Site, NeedsOnly, Gives, Reaches>>;
}

type SiteOf<Target, Context, Descriptor> = [Context] extends [undefined]
  ? [Target]
  : [Target, Context, Descriptor];

/** Where the site is known, the handlers have been checked against it already. */
export type RuleFor<Site extends unknown[], Needs> = unknown[] extends Site
  ? unknown extends Needs
    ? RuleDecorator<Site>
    : SharedRule<Needs>
  : RuleDecorator<Site>;

/** For a rule that acts on a call: a rescuer, `Retry` or `Ensure`. `Acts` is `never` if it does not. */
export type StrictRuleFor<
  Site extends unknown[],
  Needs,
  Only,
  Except,
  Static,
  Rescuer = never,
  Acts = unknown,
> =
  LevelOf<Site> extends 'member'
    ? RuleDecorator<Site>
    : SharedRule<
        Needs,
        GivenBy<Rescuer>,
        [Acts] extends [never] ? never : Reach<Only, Except, Static, GivenBy<Rescuer>>
      >;

export type PolicyOf<Rule> = IsStrict extends true
  ? [ChecksOf<Rule>] extends [never]
    ? RuleFor<unknown[], NeedsOf<Rule>>
    : SharedRule<NeedsOf<Rule>, ChecksOf<Rule>[0], ChecksOf<Rule>[1]>
  : RuleFor<unknown[], NeedsOf<Rule>>;

type ChecksOf<Rule> = Rule extends { readonly '~checks'?: [infer Gives, infer Reaches] }
  ? '~checks' extends keyof Rule
    ? [Known<Gives>, Known<Reaches>]
    : never
  : never;

/** What `guard` and `applyRules` take. */
export type RuleArgument<Site extends unknown[], NeedsOnly> = IsStrict extends true
  ? FaultlessRule<Site, NeedsOnly>
  : RuleDecorator<Site>;

/** The compiler does not call a rule that is an argument, but it does compare these signatures. */
interface FaultlessRule<Site extends unknown[], NeedsOnly> extends RuleDecorator<Site> {
  readonly '~faults'?: (site: Site, needsOnly: NeedsOnly) => never;
}

/** What all of these rules need. */
type NeedsOf<Rule> = [Rule] extends [
  { '~rules': unknown; '~needs'?: (receiver: infer Needs) => void },
]
  ? Needs
  : unknown;

/** A rule on a class may be for its instances or, with `static`, for the class itself. */
type ReceiversOf<Target, Context> = Context extends undefined | { kind: 'class' }
  ? [InstanceOf<Target>, Target]
  : Context extends { access: { has(object: infer Self): boolean } }
    ? [Self, Self]
    : [Target, Target];

/** A mere `ClassDecorator` or `MethodDecorator` is given `Function` or `Object`, which tell nothing. */
type Lacking<Receivers extends [unknown, unknown], Needs> = Function extends Receivers[1]
  ? never
  : [Misfits<Receivers[1], Needs>] extends [never]
    ? never
    : Misfits<Receivers[0], Needs>;

/** The needed members that are missing, or public and of another type. */
type Misfits<Self, Needs, Name = keyof Needs> = Name extends keyof Needs
  ? Self extends Pick<Needs, Name>
    ? never
    : Name extends keyof Self
      ? Name
      : IsHidden<Self, Name> extends true
        ? never
        : undefined extends Needs[Name]
          ? never
          : Name
  : never;

type Lack<Name> = Name extends unknown
  ? `this rule needs a fitting member named ${Shown<Name>}`
  : never;
