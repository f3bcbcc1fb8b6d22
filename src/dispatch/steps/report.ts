/** The first half of a scope's `catch`: every matching reporter is told. */

import { isObject } from '../../language/values.js';
import type { Clauses } from '../../rules/order.js';
import type { ReportRule } from '../../rules/rule.js';
import type { Ending } from '../ending.js';
import { tell } from '../events.js';
import { bindHandler, findHandler } from '../handlers.js';
import { callOf, type Run } from '../run.js';
import { noteSighting, wasSeenSince } from '../sightings.js';
import { findMatch } from './match.js';

export function report(run: Run, ending: Ending): void {
  if (ending.kind !== 'failed') return;
  for (const clauses of run.scope.reportClauses) {
    void tell(() => reportIfMatched(run, clauses, ending.thrown));
  }
}

function reportIfMatched(run: Run, clauses: Clauses<ReportRule>, thrown: unknown): unknown {
  const match = findMatch(run, clauses, thrown);
  if (match === undefined) return undefined;
  const { rule, error } = match;
  const reporter = findHandler(run, rule, rule.with, thrown);

  // Two equal primitives may be two failures, so each is reported.
  if (rule.once !== false && isObject(error) && wasSeenSince(reporter, error, run.attempts.number))
    return undefined;
  noteSighting(reporter, error, run.attempts.number);
  return bindHandler(run, rule, reporter, error, callOf(run, thrown))();
}
