/** A rule that is written apart from any class may say what it needs of one. */

import type { IsHidden, Shown } from './member.js';
import type { InstanceOf } from './matcher.js';
import type { Mistake } from './mistake.js';
import type { RuleDecorator } from './site.js';

/**
 * A rule or policy whose handlers say what they need of their receiver. It is an error on a class
 * that has no such member, public or not.
 *
 * @example
 * ```ts
 * export const closing: SharedRule<{ close(): void }> = Ensure((self: { close(): void }) => self.close());
 * ```
 */
export interface SharedRule<Needs> {
  <Target, Context = undefined>(
    target?: Target,
    context?: Context,
    ...rest: unknown[]
  ): Target extends unknown ? Verdict<Lacking<ReceiversOf<Target, Context>, Needs>> : never;
  /** Not for use: it changes without notice. */
  readonly '~rules': unknown;
  /** Not for use: it changes without notice. */
  readonly '~needs'?: (receiver: Needs) => void;
}

/** Where the site is known, the handlers have been checked against it already. */
export type RuleFor<Site extends unknown[], Needs> = unknown[] extends Site
  ? unknown extends Needs
    ? RuleDecorator<Site>
    : SharedRule<Needs>
  : RuleDecorator<Site>;

/** What all of these rules need. */
export type NeedsOf<Rule> = [Rule] extends [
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

type Verdict<Name> = [Name] extends [never]
  ? void
  : Mistake<`this rule needs a fitting member named ${Shown<Name>}`>;
