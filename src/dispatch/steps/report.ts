/** The first half of a scope's `catch`: every matching reporter is told. */

import { isObject } from '../../language/values.js';
import type { Clauses } from '../../rules/order.js';
import type { ReportRule, Rule } from '../../rules/rule.js';
import { narrow, type Scope } from '../../rules/scope.js';
import { callOf, type CallState } from '../call-state.js';
import type { Ending } from '../ending.js';
import { tell } from '../events.js';
import { callHandler, findHandler } from '../handlers.js';
import { findMatch } from '../match.js';
import { hasOpenCaller } from '../nesting/frames.js';
import { markHandled, wasHandled } from '../nesting/handled-errors.js';
import { coverageOf } from '../nesting/marks.js';

export function report(state: CallState, ending: Ending): void {
  if (ending.kind !== 'failed') return;
  for (const clauses of reportingScope(state).reportClauses) {
    void tell(() => reportIfMatched(state, clauses, ending.thrown));
  }
}

/** `outermost` leaves a nested call's error to its caller, unless that caller has ended by now. */
function reportingScope({ frame, plan, scope }: CallState): Scope {
  if (frame === undefined) return scope;
  const hasOutlivedCaller = (rule: Rule): boolean =>
    coverageOf(frame.marks, rule, plan.name) === 'skippedAsNested' && !hasOpenCaller(frame, rule);
  return narrow(plan.scope, (rule) => scope.rules.includes(rule) || hasOutlivedCaller(rule));
}

function reportIfMatched(state: CallState, clauses: Clauses<ReportRule>, thrown: unknown): unknown {
  const match = findMatch(state, clauses, thrown);
  if (match === undefined) return undefined;
  const { rule, error } = match;
  const reporter = findHandler(state, rule, rule.with, thrown);

  // Two equal primitives may be two failures, so each is reported.
  const isRepeat = isObject(error) && wasHandled(reporter, error, state.attempts);
  if (isRepeat && rule.once !== false) return undefined;
  markHandled(reporter, error, state.attempts);
  return callHandler(state, rule, reporter, [error, callOf(state, thrown)], 'reporter');
}
