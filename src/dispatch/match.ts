import type { Clauses } from '../rules/order.js';
import type { MatchOptions, Rule } from '../rules/rule.js';
import type { CallState } from './call-state.js';
import { approves } from './handlers.js';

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
    if (approves(state, rule, 'when', found.error, thrown)) return { rule, error: found.error };
  }
  return undefined;
}
