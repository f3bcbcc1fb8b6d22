import type { Clauses } from '../../rules/order.js';
import type { MatchOptions, Rule } from '../../rules/rule.js';
import { consult } from '../handlers.js';
import { callOf, type Run } from '../run.js';

export interface Match<Taker> {
  readonly rule: Taker;
  /** What the rule's handlers get: under `causedBy`, the inner error. */
  readonly error: unknown;
}

/** The first clause that takes the thrown value. It runs users' predicates, which may throw. */
export function findMatch<Taker extends Rule & MatchOptions>(
  run: Run,
  clauses: Clauses<Taker>,
  thrown: unknown,
): Match<Taker> | undefined {
  for (const { rule, matcher } of clauses()) {
    const found = matcher['~find'](thrown);
    if (found === undefined) continue;
    if (rule.unless?.some((exclusion) => exclusion['~find'](thrown))) continue;
    if (rule.when && !consult(run, rule, rule.when, found.error, callOf(run, thrown))) continue;
    return { rule, error: found.error };
  }
  return undefined;
}
