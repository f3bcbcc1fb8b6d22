/** Which type of rule the decorators and `policy` return, and `guard` and `applyRules` take. */

import type { IsStrict } from './settings.js';
import type { SharedRule } from './shared-rule.js';
import type { LevelOf, RuleDecorator } from './site.js';
import type { GivenBy, Known, Reach } from './strict.js';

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
