import { clausesOf, type Clauses } from './order.js';
import {
  ofKind,
  type EnsureRule,
  type ReportRule,
  type RescueRule,
  type RetryRule,
  type Rule,
} from './rule.js';
import type { ObservableLibrary } from './observable-library.js';

/** The rules on one member or one class, sorted by the part they play in a call. */
export interface Scope {
  readonly rules: readonly Rule[];
  readonly hasRetries: boolean;
  readonly hasUntil: boolean;
  readonly hasEnsurers: boolean;
  readonly hasOutermost: boolean;
  readonly retries: readonly RetryRule[];
  readonly retryClauses: Clauses<RetryRule>;
  /** Reporters do not compete, so each has a list of its own. */
  readonly reportClauses: readonly Clauses<ReportRule>[];
  readonly rescueClauses: Clauses<RescueRule>;
  readonly afterSuccess: readonly EnsureRule[];
  readonly afterFailure: readonly EnsureRule[];
  /** It is there if the scope follows Observables. */
  readonly observables: ObservableLibrary | undefined;
}

export function scopeOf(rules: readonly Rule[]): Scope {
  const retries = ofKind(rules, 'Retry');
  const ensurers = ofKind(rules, 'Ensure');
  return {
    rules,
    hasRetries: retries.length > 0,
    hasUntil: retries.some((rule) => rule.until),
    hasEnsurers: ensurers.length > 0,
    hasOutermost: rules.some((rule) => rule.outermost),
    retries,
    retryClauses: clausesOf(retries),
    reportClauses: ofKind(rules, 'Report').map((rule) => clausesOf([rule])),
    rescueClauses: clausesOf(ofKind(rules, 'Rescue')),
    afterSuccess: eachHandlerOnce(ensurers.filter((rule) => rule.on !== 'failure')),
    afterFailure: eachHandlerOnce(ensurers.filter((rule) => rule.on !== 'success')),
    observables: ofKind(rules, 'FollowObservables')[0]?.library,
  };
}

/** The scope with only some of its rules. */
export function narrow(scope: Scope, keeps: (rule: Rule) => boolean): Scope {
  const rules = scope.rules.filter(keeps);
  return rules.length === scope.rules.length ? scope : scopeOf(rules);
}

function eachHandlerOnce(rules: readonly EnsureRule[]): EnsureRule[] {
  return rules.filter(
    (rule, index) => rules.findIndex((first) => first.with === rule.with) === index,
  );
}
