import { keeping } from '../language/suppress.js';
import type { Clauses } from '../rules/order.js';
import type { Rule } from '../rules/rule.js';
import { callOf, type Run } from './run.js';

export interface Match {
  readonly rule: Rule;
  readonly error: unknown;
}

/** The first clause that takes `run.thrown`. */
export const findMatch = (run: Run, clauses: Clauses): Match | undefined =>
  keeping(run.thrown, () => {
    for (const { rule, test } of clauses?.() ?? []) {
      const found = test['~find'](run.thrown);
      if (
        found &&
        !rule.unless?.some((other) => other['~find'](run.thrown)) &&
        (!rule.when || rule.when.call(run.self, found.error, callOf(run)))
      ) {
        return { rule, error: found.error };
      }
    }
    return undefined;
  });
