/** The `try` of a scope: the body, again while a Retry rule allows. */

import { suppress } from '../../language/suppress.js';
import type { GiveUpReason } from '../../types/event.js';
import { callOf, endingOfAttempt, type CallState, type Repeat } from '../call-state.js';
import { contentOf, escaped, failed, type Ending } from '../ending.js';
import { callHandler, findHandler } from '../handlers.js';
import { markHandled } from '../nesting/handled-errors.js';
import type { Budget } from '../retry/attempts.js';
import { hasAttemptsLeft, passOnSkippedTime, takeOverSkippedTime } from '../retry/caps.js';
import {
  countFailure,
  delayOf,
  findFailure,
  wasGivenUpInside,
  wouldSpin,
  type FailedAttempt,
} from '../retry/failed-attempt.js';
import { noteGiveUp } from '../retry/give-ups.js';
import {
  announceAttempt,
  announceRetry,
  endRetrying,
  noteFailure,
  type RetryingEnd,
} from '../retry/progress.js';
import { checkSignals, PROCEED } from '../retry/signals.js';
import { wait } from '../retry/wait.js';
import { forEffect, forResult, type Steps } from '../task.js';

interface GivingUp {
  readonly kind: 'giveUp';
  readonly reason: GiveUpReason;
  readonly ending: Ending;
}

type RetryDecision = typeof PROCEED | GivingUp;

interface Scheduled {
  readonly kind: 'scheduled';
  readonly budget: Budget;
  /** Milliseconds, if there is a wait at all. */
  readonly delay: number | undefined;
}

export function* retry(state: CallState, first: Ending, repeat: Repeat): Steps {
  let ending = first;
  try {
    for (;;) {
      takeOverSkippedTime(state.attempts, ending.thrown);
      // If retrying has begun, this is now its last failure, whether or not a rule takes it.
      if (ending.kind === 'failed' && state.attempts.retrying) noteFailure(state, ending);
      const failure = findFailure(state, ending);
      if (failure === undefined) break;
      const decision = yield* prepareAttempt(state, failure);
      if (decision.kind === 'giveUp') return giveUp(state, failure, decision);

      announceRetry(state, failure);
      state.attempts.begin();
      ending = endingOfAttempt(state, yield forResult(() => repeat(state, failure.result)));
    }
  } catch (faultOfRule) {
    endRetrying(state, 'stopped');
    return escaped(faultOfRule, ending.thrown);
  }
  if (ending.kind !== 'pending') endRetrying(state, endOf(state, ending));
  return ending;
}

/** How retrying has ended, when the last attempt succeeded or threw what no Retry rule matches. */
function endOf({ attempts, scope }: CallState, ending: Ending): RetryingEnd {
  // Once the attempts are stopped `until` is not asked, so nothing shows that a result is good.
  const isUnjudged = scope.hasUntil && attempts.stopReason !== undefined;
  if (ending.kind === 'returned' && !isUnjudged) return 'recovered';
  return attempts.isAborted() ? 'aborted' : (attempts.stopReason ?? 'unmatched');
}

function giveUp(state: CallState, failure: FailedAttempt, { reason, ending }: GivingUp): Ending {
  const error = ending === failure.result ? failure.errorOrValue : ending.thrown;
  // An async caller under the same rule can do the waiting that this call could not.
  if (!wouldSpin(state, failure)) markHandled(failure.rule, error, state.attempts);
  noteGiveUp(state, contentOf(ending));
  passOnSkippedTime(state.attempts, ending.thrown);
  endRetrying(state, reason);
  return ending;
}

function givingUp(reason: GiveUpReason, ending: Ending): GivingUp {
  return { kind: 'giveUp', reason, ending };
}

/** A signal, a cap or a stream may change during the wait or `before`, so we check after each. */
function* prepareAttempt(state: CallState, failure: FailedAttempt): Steps<RetryDecision> {
  const isPassedOn = wasGivenUpInside(state, failure);
  // The inner call has told listeners, so this one does only if it has been retrying too.
  if (!isPassedOn || state.attempts.retrying) noteFailure(state, failure.result);
  if (isPassedOn) return givingUp('stopped', failure.result);
  const next = schedule(state, failure);
  if (next.kind === 'giveUp') return next;
  const decision = yield* waitOutDelay(state, failure, next);
  return decision.kind === 'proceed' ? yield* callBefore(state, failure, next.budget) : decision;
}

/**
 * Decides whether to retry, and after what delay. The rule's `report` is told of the failed attempt
 * in every case, even if the rule's `attempts`, `within` or `delay` function throws.
 */
function schedule(state: CallState, failure: FailedAttempt): Scheduled | GivingUp {
  let announcedDelay: number | undefined;
  try {
    const budget = countFailure(state, failure);
    const now = decide(state, failure, budget);
    if (now.kind === 'giveUp') return now;
    const delay = delayOf(state, failure, budget);
    const afterDelay = decide(state, failure, budget, delay);
    if (afterDelay.kind === 'giveUp') return afterDelay;
    announcedDelay = delay ?? 0;
    return { kind: 'scheduled', budget, delay };
  } finally {
    announceAttempt(state, failure, announcedDelay);
  }
}

/** Whether another attempt may start, now or after a delay. */
function decide(
  state: CallState,
  failure: FailedAttempt,
  budget: Budget,
  delay = 0,
): RetryDecision {
  const { result } = failure;
  const { attempts } = state;
  if (attempts.isCancelled) return givingUp('aborted', escaped(result.thrown, result.thrown));
  const bySignals = checkSignals(state);
  if (bySignals.kind !== 'proceed') return givingUp('aborted', bySignals);
  if (attempts.stopReason !== undefined) return givingUp(attempts.stopReason, result);
  if (!hasAttemptsLeft(budget)) return givingUp('attempts', result);
  if (wouldSpin(state, failure)) return givingUp('stopped', result);
  if (attempts.hasSpentStream()) return givingUp('spent', result);
  return attempts.now() + delay > budget.deadline ? givingUp('within', result) : PROCEED;
}

function* waitOutDelay(
  state: CallState,
  failure: FailedAttempt,
  { budget, delay }: Scheduled,
): Steps<RetryDecision> {
  if (delay !== undefined) {
    const waited = yield forEffect(() => wait(delay, state.attempts, budget));
    if (waited.kind === 'failed') throw withErrorOf(failure, waited.thrown);
  }
  return decide(state, failure, budget);
}

function* callBefore(
  state: CallState,
  failure: FailedAttempt,
  budget: Budget,
): Steps<RetryDecision> {
  const { rule, result, errorOrValue } = failure;
  if (rule.before === undefined) return PROCEED;
  const before = findHandler(state, rule, rule.before, result.thrown);
  const args = [errorOrValue, callOf(state, result.thrown)];
  const called = yield forEffect(() => callHandler(state, rule, before, args));
  if (called.kind === 'failed') {
    return givingUp('stopped', failed(withErrorOf(failure, called.thrown)));
  }
  return decide(state, failure, budget);
}

function withErrorOf({ result }: FailedAttempt, thrown: unknown): unknown {
  return result.kind === 'failed' ? suppress(thrown, result.thrown) : thrown;
}
