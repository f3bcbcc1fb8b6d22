/** Tells listeners how retrying goes. Once a rule has taken a failure, they hear of exactly one end. */

import type { GiveUpReason, NextAttempt } from '../../types/event.js';
import { callOf, type CallState } from '../call-state.js';
import type { Result } from '../ending.js';
import { emit, tell } from '../events.js';
import { callHandler } from '../handlers.js';
import { capped } from './caps.js';
import type { FailedAttempt } from './failed-attempt.js';

export type RetryingEnd = GiveUpReason | 'recovered';

export function noteFailure({ attempts }: CallState, lastFailure: Result): void {
  attempts.retrying = { since: attempts.retrying?.since ?? attempts.now(), lastFailure };
}

/** Tells the rule's `report` of a failed attempt and, if there is a `delay`, listeners of the retry. */
export function announceAttempt(
  state: CallState,
  { rule, result, errorOrValue }: FailedAttempt,
  delay: NextAttempt['delay'],
): void {
  // If its `attempts` or `within` function failed, the rule has no budget and makes no retry.
  const maxAttempts = capped('attempts', state.attempts.budgets?.get(rule)?.limit ?? 1);
  const { report } = rule;
  if (report !== undefined) {
    const args = [errorOrValue, callOf(state, result.thrown), { delay, maxAttempts }];
    void tell(() => callHandler(state, rule, report, args, 'reporter'));
  }
  if (delay === undefined) return;
  emit(state, { type: 'retryScheduled', ...detailsOf(result), delay, maxAttempts }, result.thrown);
}

export function announceRetry(state: CallState, { result }: FailedAttempt): void {
  emit(state, { type: 'retried', ...detailsOf(result) }, result.thrown);
}

/** Sends 'recovered' or 'gaveUp', at most once, and only if a Retry rule has taken a failure. */
export function endRetrying(state: CallState, end: RetryingEnd): void {
  const { attempts } = state;
  if (attempts.retrying === undefined) return;
  const failure = attempts.retrying.lastFailure;
  const details = { ...detailsOf(failure), elapsed: attempts.now() - attempts.retrying.since };
  attempts.retrying = undefined;
  if (end === 'recovered') emit(state, { type: end, ...details }, failure.thrown);
  else emit(state, { type: 'gaveUp', ...details, reason: end }, failure.thrown);
}

function detailsOf(failure: Result): { error: unknown; result?: unknown } {
  return failure.kind === 'failed'
    ? { error: failure.thrown }
    : { error: undefined, result: failure.value };
}
