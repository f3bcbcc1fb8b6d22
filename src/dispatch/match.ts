import type { Clauses } from '../rules/order.js';
import type { MatchOptions, Rule } from '../rules/rule.js';
import { consult } from './handlers.js';
import { callOf, type CallState } from './call-state.js';

export interface Match<Matching> {
  readonly rule: Matching;
  /** What the rule's handlers get: under `causedBy`, the inner error. */
  readonly error: unknown;
}

/** The first clause that takes the thrown value. It runs users' predicates, which may throw. */
export function findMatch<Matching extends Rule & MatchOptions>(
  state: CallState,
  clauses: Clauses<Matching>,
  thrown: unknown,
): Match<Matching> | undefined {
  for (const { rule, matcher } of clauses()) {
    const found = matcher['~find'](thrown);
    if (found === undefined) continue;
    if (rule.unless?.some((exclusion) => exclusion['~find'](thrown))) continue;
    if (rule.when && !consult(state, rule, rule.when, found.error, callOf(state, thrown))) continue;
    return { rule, error: found.error };
  }
  return undefined;
}
