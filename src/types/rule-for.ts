/** Which type of rule the decorators and `policy` return, and `guard` and `applyRules` take. */

import type { Known, Reach } from './applied.js';
import type { SharedRule } from './shared-rule.js';
import type { LevelOf, RuleDecorator } from './site.js';

/** Where the site is known, the handlers have been checked against it already. */
export type RuleFor<Site extends unknown[], Needs> = unknown[] extends Site
  ? unknown extends Needs
    ? RuleDecorator<Site>
    : SharedRule<Needs>
  : RuleDecorator<Site>;

/** A fallback that is not written on its method is checked where the rule is applied. */
export type RescueRuleFor<Site extends unknown[], Needs, Only, Except, Static, Gives> =
  LevelOf<Site> extends 'member'
    ? RuleDecorator<Site>
    : SharedRule<Needs, Gives, Reach<Only, Except, Static, Gives>>;

export type PolicyOf<Rule> = [ChecksOf<Rule>] extends [never]
  ? RuleFor<unknown[], NeedsOf<Rule>>
  : SharedRule<NeedsOf<Rule>, ChecksOf<Rule>[0], ChecksOf<Rule>[1]>;

type ChecksOf<Rule> = Rule extends { readonly '~checks'?: [infer Gives, infer Reaches] }
  ? '~checks' extends keyof Rule
    ? [Known<Gives>, Known<Reaches>]
    : never
  : never;

/** The compiler does not call a rule that is an argument, but it does compare these signatures. */
export interface RuleArgument<Site extends unknown[]> extends RuleDecorator<Site> {
  readonly '~faults'?: (site: Site) => never;
}

/** What all of these rules need. */
type NeedsOf<Rule> = [Rule] extends [
  { '~rules': unknown; '~needs'?: (receiver: infer Needs) => void },
]
  ? Needs
  : unknown;
