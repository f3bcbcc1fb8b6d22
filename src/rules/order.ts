/**
 * Which rule wins. Each matcher of a rule is a clause. From top to bottom, each clause is added to
 * the end of a list, or else just before the first one there that is broader. The first match wins.
 */

import type { CompiledMatcher } from './compile.js';
import type { MatchOptions } from './rule.js';

/** One matcher of one rule. */
export interface Clause<Rule> {
  readonly rule: Rule;
  readonly matcher: CompiledMatcher;
}

/** Lists some rules' clauses in the order they are tried. */
export type Clauses<Rule> = () => readonly Clause<Rule>[];

/** The order is worked out at the first error, and kept as soon as every `lazy` has its class. */
export function clausesOf<Rule extends MatchOptions>(rules: readonly Rule[]): Clauses<Rule> {
  let kept: Clause<Rule>[] | undefined;
  return () => {
    if (kept !== undefined) return kept;
    const clauses = sortClauses(rules);
    if (clauses.every(isResolved)) kept = clauses;
    return clauses;
  };
}

function sortClauses<Rule extends MatchOptions>(rules: readonly Rule[]): Clause<Rule>[] {
  const clauses: Clause<Rule>[] = [];
  for (const rule of rules) {
    for (const written of rule.in) {
      const clause = { rule, matcher: written.resolve?.() ?? written };
      const place = clauses.findIndex((earlier) => covers(earlier, clause));
      clauses.splice(place === -1 ? clauses.length : place, 0, clause);
    }
  }
  return clauses;
}

/**
 * Whether the upper clause is broader. One with `when` or `unless` never is, and nor is a shape,
 * `matching` or `causedBy`. `anything` is broader than every other, and `Error` than all but that.
 * A class is broader than its subclasses, and than itself with a `when` or `unless`.
 */
function covers(upper: Clause<MatchOptions>, lower: Clause<MatchOptions>): boolean {
  const broad = upper.matcher.breadth;
  const narrow = lower.matcher.breadth;
  if (broad === undefined || isConditional(upper)) return false;
  if (broad === narrow) return isConditional(lower);
  if (broad === 'anything') return true;
  if (narrow === 'anything') return false;
  if (broad === Error) return true;
  return narrow !== undefined && isPrototypeOf(broad.prototype, narrow.prototype);
}

function isConditional({ rule }: Clause<MatchOptions>): boolean {
  return rule.when !== undefined || rule.unless !== undefined;
}

function isResolved({ matcher }: Clause<unknown>): boolean {
  return matcher.resolve === undefined;
}

function isPrototypeOf(parent: object, child: object): boolean {
  return Object.prototype.isPrototypeOf.call(parent, child);
}
