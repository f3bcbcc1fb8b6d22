/** Whether a Retry rule takes an attempt for a failed one, and what its options then come to. */

import { isFunction, isObject } from '../../language/values.js';
import { withoutLosing } from '../../rules/answers.js';
import { isCount, isLimit, isWait, isWrittenWait } from '../../rules/checks.js';
import { describe } from '../../rules/describe.js';
import type { RetryRule } from '../../rules/rule.js';
import { callOf, type CallState } from '../call-state.js';
import { contentOf, type Ending, type Result } from '../ending.js';
import { approves, consult, refusalOf } from '../handlers.js';
import { findMatch } from '../match.js';
import { wasHandled } from '../nesting/handled-errors.js';
import type { Budget } from './attempts.js';
import { defaultDelay } from './default-delay.js';
import { hasNearerScopeGivenUp } from './give-ups.js';

/** An attempt that threw what a Retry rule matches, or returned what its `until` turns down. */
export interface FailedAttempt {
  readonly rule: RetryRule;
  readonly result: Result;
  /** The matched error, or the value that was turned down. */
  readonly errorOrValue: unknown;
}

export function findFailure(state: CallState, result: Ending): FailedAttempt | undefined {
  if (state.attempts.stopReason !== undefined) return undefined;
  if (result.kind === 'failed') {
    const { thrown } = result;
    const match = withoutLosing(thrown, () => findMatch(state, state.scope.retryClauses, thrown));
    return match && { rule: match.rule, result, errorOrValue: match.error };
  }
  // An Observable has no result for `until` to turn down.
  if (result.kind === 'returned' && state.mode !== 'observable') {
    const turnsDown = (rule: RetryRule): boolean =>
      !approves(state, rule, 'until', result.value, undefined);
    const rule = state.scope.retries.find(turnsDown);
    return rule && { rule, result, errorOrValue: result.value };
  }
  return undefined;
}

/** Without this, attempts would multiply: those of nested scopes, and of methods that call each other. */
export function wasGivenUpInside(state: CallState, failure: FailedAttempt): boolean {
  const { rule, result, errorOrValue } = failure;
  // `before` mends something, such as a token, so the next attempt is not the same again.
  if (rule.before === undefined && hasNearerScopeGivenUp(state, contentOf(result))) return true;
  // Other calls run during an async one, so an equal string or number may have come from them.
  const canTell = isObject(errorOrValue) || state.mode === 'sync';
  return state.plan.isClassWide && canTell && wasHandled(rule, errorOrValue, state.attempts);
}

export function countFailure(state: CallState, failure: FailedAttempt): Budget {
  const budgets = (state.attempts.budgets ??= new Map<RetryRule, Budget>());
  const limitOf = (option: Figure): number => figureOf(state, failure, option) ?? Infinity;
  const budget = budgets.get(failure.rule) ?? {
    failures: 0,
    limit: limitOf('attempts'),
    deadline: state.attempts.now() + limitOf('within'),
  };
  budgets.set(failure.rule, budget);
  budget.failures++;
  return budget;
}

/** Milliseconds to wait before the next attempt, if there is a wait at all. */
export function delayOf(state: CallState, failed: FailedAttempt, used: Budget): number | undefined {
  if (state.mode === 'sync') return undefined;
  if (failed.rule.delay === undefined) return defaultDelay(state, used);
  const args = [failed.errorOrValue, callOf(state, failed.result.thrown), used.failures];
  return figureOf(state, failed, 'delay', args);
}

/** A sync call cannot wait, so a rule that means to wait without end would freeze the process. */
export function wouldSpin({ mode, attempts }: CallState, { rule }: FailedAttempt): boolean {
  const used = attempts.budgets?.get(rule);
  const isEndless = used?.limit === Infinity && used.deadline === Infinity;
  return mode === 'sync' && isEndless && rule.delay !== 0;
}

type Figure = keyof typeof FIGURES;

const FIGURES = {
  attempts: {
    expected: 'a whole number from 1, or Infinity if there is a "delay"',
    accepts: (answer: unknown, { delay }: RetryRule): answer is number =>
      isCount(answer) && (answer !== Infinity || isWrittenWait(delay)),
  },
  delay: { expected: 'a finite number of milliseconds from 0', accepts: isWait },
  within: { expected: 'a number of milliseconds from 0', accepts: isLimit },
};

/** An option's number, or what its function answers. If that fails, the attempt's error is kept. */
function figureOf(
  state: CallState,
  { rule, result }: FailedAttempt,
  option: Figure,
  args: unknown[] = [callOf(state, result.thrown)],
): number | undefined {
  const written = rule[option];
  if (!isFunction(written)) return written === false ? undefined : written;
  const ask = (): unknown => consult(state, rule, written, ...args);
  const answer = result.kind === 'failed' ? withoutLosing(result.thrown, ask) : ask();
  const { expected, accepts } = FIGURES[option];
  if (accepts(answer, rule)) return answer;
  const sentence = `"${option}" of @Retry must return ${expected}, not ${describe(answer)}`;
  throw refusalOf(state, sentence, result.thrown);
}
