/** The `try` of a scope: the body, again while a Retry rule allows. */

import { suppress } from '../../language/suppress.js';
import { callOf, endingOfAttempt, type CallState } from '../call-state.js';
import { escaped, failed, type Ending } from '../ending.js';
import { emit } from '../events.js';
import { callHandler, findHandler } from '../handlers.js';
import { markHandled } from '../nesting/handled-errors.js';
import type { Budget } from '../retry/attempts.js';
import {
  countFailure,
  delayOf,
  findFailure,
  wasGivenUpInside,
  type FailedAttempt,
} from '../retry/failed-attempt.js';
import { capped, passOnSkippedTime, takeOverSkippedTime } from '../retry/limits.js';
import { checkSignals, PROCEED, type Decision } from '../retry/signals.js';
import { wait } from '../retry/wait.js';
import { forEffect, forResult, type Steps } from '../task.js';

export function* retry(state: CallState, first: Ending): Steps {
  let ending = first;
  try {
    for (;;) {
      takeOverSkippedTime(state.attempts, ending.thrown);
      const failure = findFailure(state, ending);
      if (failure === undefined) return ending;
      const decision = yield* prepareAttempt(state, failure);
      if (decision.kind !== 'proceed') return giveUp(state, failure, decision);

      emit(state, 'retried', failure.reason, ending.thrown);
      state.attempts.begin();
      ending = endingOfAttempt(state, yield forResult(() => state.repeat(state, failure.result)));
    }
  } catch (faultOfRule) {
    return escaped(faultOfRule, ending.thrown);
  }
}

function giveUp(state: CallState, failure: FailedAttempt, last: Ending): Ending {
  const error = last === failure.result ? failure.reason : last.thrown;
  markHandled(failure.rule, error, state.attempts);
  passOnSkippedTime(state.attempts, last.thrown);
  return last;
}

/** Anything can change while we wait or a user's function runs, so each part decides anew. */
function* prepareAttempt(state: CallState, failure: FailedAttempt): Steps<Decision> {
  const budget = countFailure(state, failure);
  let decision = wasGivenUpInside(state, failure) ? failure.result : decide(state, failure, budget);
  if (decision.kind === 'proceed') decision = yield* waitOutDelay(state, failure, budget);
  if (decision.kind === 'proceed') decision = yield* callBefore(state, failure, budget);
  return decision;
}

/** Whether another attempt may start, now or after a delay. */
function decide(state: CallState, { result }: FailedAttempt, budget: Budget, delay = 0): Decision {
  const { attempts } = state;
  if (attempts.isCancelled) return escaped(result.thrown, result.thrown);
  const isSpent =
    budget.failures >= capped('attempts', budget.limit) || attempts.now() + delay > budget.deadline;
  const bySignals = checkSignals(state);
  return bySignals.kind === 'proceed' && (isSpent || attempts.isStopped) ? result : bySignals;
}

function* waitOutDelay(state: CallState, failure: FailedAttempt, budget: Budget): Steps<Decision> {
  const delay = delayOf(state, failure, budget);
  if (delay === undefined) return PROCEED;
  const decision = decide(state, failure, budget, delay);
  if (decision.kind !== 'proceed') return decision;

  const waited = yield forEffect(() => wait(delay, state.attempts));
  if (waited.kind === 'failed') throw withErrorOf(failure, waited.thrown);
  return decide(state, failure, budget);
}

function* callBefore(state: CallState, failure: FailedAttempt, budget: Budget): Steps<Decision> {
  const { rule, result, reason } = failure;
  if (rule.before === undefined) return PROCEED;
  const before = findHandler(state, rule, rule.before, result.thrown);
  const args = [reason, callOf(state, result.thrown)];
  const called = yield forEffect(() => callHandler(state, rule, before, args));
  if (called.kind === 'failed') return failed(withErrorOf(failure, called.thrown));
  return decide(state, failure, budget);
}

function withErrorOf({ result }: FailedAttempt, thrown: unknown): unknown {
  return result.kind === 'failed' ? suppress(thrown, result.thrown) : thrown;
}
