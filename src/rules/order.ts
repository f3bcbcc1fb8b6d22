/** Which rule wins: top to bottom, except that no clause is hidden by a broader one above it. */

import { chainOf } from '../language/kinds.js';
import type { Rule } from './rule.js';
import type { Test } from './test.js';

/** One matcher of one rule. */
export type Clause = readonly [rule: Rule, test: Test];

/**
 * Returns a function that lists the clauses in the order they are tried. The order is worked out
 * at the first error, when `lazy` classes exist, and is kept once all of them do.
 */
export const ordered = (rules: readonly Rule[]): (() => readonly Clause[]) => {
  let kept: Clause[] | undefined;
  return () => {
    if (kept) return kept;
    const clauses: Clause[] = [];
    for (const rule of rules) {
      for (const test of rule.in) {
        const clause: Clause = [rule, test.resolve?.() ?? test];
        const hidden = clauses.findIndex((upper) => covers(upper, clause));
        clauses.splice(hidden < 0 ? Infinity : hidden, 0, clause);
      }
    }
    if (!clauses.some(([, test]) => test.resolve)) kept = clauses;
    return clauses;
  };
};

const covers = ([upper, { type: broad }]: Clause, [lower, { type: narrow }]: Clause): unknown => {
  if (!broad || (upper.when ?? upper.unless)) return false;
  if (broad === narrow) return lower.when ?? lower.unless;
  if (broad === Object || broad === Error) return narrow !== Object;
  return chainOf(narrow?.prototype).includes(broad.prototype);
};
