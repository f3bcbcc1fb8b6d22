import { keeping } from '../language/suppress.js';
import type { Clause } from '../rules/order.js';
import type { Rule } from '../rules/rule.js';
import { findIn } from '../rules/test.js';
import { callOf, type Run } from './run.js';

export type Match = readonly [rule: Rule, error: unknown];

/** The first clause that takes `run.thrown`, or an empty array. */
export const findMatch = (run: Run, clauses: () => readonly Clause[]): Match | readonly [] =>
  keeping(run.thrown, () => {
    for (const [rule, test] of clauses()) {
      const found = test['~find'](run.thrown);
      if (
        found &&
        !findIn(rule.unless ?? [], [run.thrown]) &&
        (!rule.when || rule.when.call(run.self, found[0], callOf(run)))
      ) {
        return [rule, found[0]];
      }
    }
    return [];
  });
