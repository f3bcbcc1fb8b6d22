import { ordered, type Clauses } from './order.js';
import type { Handler, Rule } from './rule.js';

/** The rules on one member or one class, sorted by the part they play in a call. */
export interface Scope {
  readonly rules: readonly Rule[];
  readonly Retry: Clauses;
  /** Reporters do not compete, so each has a list of its own. */
  readonly Report: readonly Clauses[];
  readonly Rescue: Clauses;
  /** The ensurers for each way a call can go. */
  readonly success: readonly Handler[];
  readonly failure: readonly Handler[];
}

export const ofKind = (rules: readonly Rule[], kind: Rule['kind']): Rule[] =>
  rules.filter((rule) => rule.kind === kind);

export const scopeOf = (rules: readonly Rule[]): Scope => {
  const ensurersBut = (skipped: Rule['on']): Handler[] => [
    ...new Set(ofKind(rules, 'Ensure').flatMap((rule) => (rule.on === skipped ? [] : rule.with!))),
  ];
  return {
    rules,
    Retry: ordered(ofKind(rules, 'Retry')),
    Report: ofKind(rules, 'Report').map((rule) => ordered([rule])),
    Rescue: ordered(ofKind(rules, 'Rescue')),
    success: ensurersBut('failure'),
    failure: ensurersBut('success'),
  };
};
