/** A rule that is written apart from any class may say what it needs of one. */

import type { IsHidden, Shown } from './member.js';
import type { InstanceOf } from './matcher.js';
import type { Mistake } from './mistake.js';
import type { FaultsAt } from './applied.js';

/**
 * A rule or policy that is checked where it is used. The class must have the members that its
 * handlers need, public or not. What its rescuer gives must fit the method, and may be declared
 * as a wider type.
 * The third parameter is inferred, and is not for use.
 *
 * @example
 * ```ts
 * export const closing: SharedRule<{ close(): void }> = Ensure((self: { close(): void }) => self.close());
 * ```
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- a rule of any kind fits, unchecked
export interface SharedRule<Needs, out Gives = any, Reaches = any> {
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
            | FaultsAt<SiteOf<Target, Context, Descriptor>, Gives, Reaches>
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
  readonly '~faults'?: <Site extends unknown[]>(
    site: Site,
  ) => Mistake<FaultsAt<Site, Gives, Reaches>>;
}

type SiteOf<Target, Context, Descriptor> = [Context] extends [undefined]
  ? [Target]
  : [Target, Context, Descriptor];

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
