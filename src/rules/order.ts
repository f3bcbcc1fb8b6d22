/** Which rule wins: top to bottom, except that no clause is hidden by a broader one above it. */

import { chainOf } from '../language/kinds.js';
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
      /** For each clause, the prototype of its class if it can cover others. */
      const covers: unknown[] = [];
      for (const rule of rules) {
        for (const written of rule.in) {
          const test = written.resolve?.() ?? written;
          const own = test.type?.prototype;
          const isConditional = rule.when ?? rule.unless;
          // Its parents cover it, `Error` and `anything` among them; if it is conditional, so does
          // its own class. `>>> 0` turns "not found" into a place past the end.
          const place = Math.min(
            ...[...chainOf(own), ...chainOf(test.type === Object ? own : Error.prototype)].map(
              (broad) => (broad !== own || isConditional ? covers.indexOf(broad) >>> 0 : Infinity),
            ),
          );
          clauses.splice(place, 0, { rule, test });
          covers.splice(place, 0, !isConditional && own);
        }
      }
      if (!clauses.some(({ test }) => test.resolve)) kept = clauses;
      return clauses;
    })
  );
};
