/** Which rule wins: top to bottom, except that no clause is hidden by a broader one above it. */

import type { Rule } from './rule.js';
import type { Test } from './test.js';

/** One matcher of one rule. */
export interface Clause {
  readonly rule: Rule;
  readonly test: Test;
}

/** Lists some rules' clauses in the order they are tried. It is missing where there are no rules. */
export type Clauses = (() => readonly Clause[]) | undefined;

/** The order is worked out at the first error, and kept as soon as every `lazy` has its class. */
export const ordered = (rules: readonly Rule[]): Clauses => {
  let kept: Clause[] | undefined;
  return (
    rules[0] &&
    (() => {
      if (kept) return kept;
      const clauses: Clause[] = [];
      for (const rule of rules) {
        for (const test of rule.in) {
          const clause = { rule, test: test.resolve?.() ?? test };
          const hidden = clauses.findIndex((upper) => covers(upper, clause));
          clauses.splice(hidden < 0 ? Infinity : hidden, 0, clause);
        }
      }
      if (!clauses.some(({ test }) => test.resolve)) kept = clauses;
      return clauses;
    })
  );
};

const covers = (
  { rule: upper, test: { type: broad } }: Clause,
  { rule: lower, test: { type: narrow } }: Clause,
): unknown => {
  if (!broad || (upper.when ?? upper.unless)) return false;
  if (broad === narrow) return lower.when ?? lower.unless;
  if (broad === Object || broad === Error) return narrow !== Object;
  return Object.prototype.isPrototypeOf.call(broad.prototype, narrow?.prototype as object);
};
