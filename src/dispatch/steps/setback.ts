/** Whether a Retry rule takes an attempt for a failed one, and what its options then come to. */

import { keeping } from '../../language/suppress.js';
import { isFunction, isObject, type Method } from '../../language/values.js';
import { isCount, isWait } from '../../rules/checks.js';
import { describe } from '../../rules/describe.js';
import type { RetryRule } from '../../rules/rule.js';
import type { Tally } from '../attempts.js';
import type { Ending, Result } from '../ending.js';
import { consult, refusalOf } from '../handlers.js';
import { callOf, type Run } from '../run.js';
import { wasSeenSince } from '../sightings.js';
import { findMatch } from './match.js';

/** An attempt that threw what a Retry rule matches, or returned what its `until` turns down. */
export interface Setback {
  readonly rule: RetryRule;
  readonly attempt: Result;
  /** The matched error, or the result. */
  readonly reason: unknown;
}

export function findSetback(run: Run, attempt: Ending): Setback | undefined {
  if (run.attempts.isStopped) return undefined;
  if (attempt.kind === 'failed') {
    const { thrown } = attempt;
    const match = keeping(thrown, () => findMatch(run, run.scope.retryClauses, thrown));
    return match && { rule: match.rule, attempt, reason: match.error };
  }
  if (attempt.kind === 'returned') {
    const turnsDown = (rule: RetryRule): boolean =>
      rule.until !== undefined &&
      !consult(run, rule, rule.until, attempt.value, callOf(run, undefined));
    const rule = run.scope.retries.find(turnsDown);
    return rule && { rule, attempt, reason: attempt.value };
  }
  return undefined;
}

/** Without this, a class rule would multiply the attempts of methods that call each other. */
export function wasGivenUpInside(run: Run, { rule, reason }: Setback): boolean {
  // Beside an async call others run, and an equal primitive may well be theirs.
  const canTell = isObject(reason) || !run.canWait;
  return run.plan.isClassWide && canTell && wasSeenSince(rule, reason, run.attempts.number);
}

export function countFailure(run: Run, setback: Setback): Tally {
  return run.attempts.countFailure(setback.rule, () => ({
    failures: 0,
    limit: limitOf(run, setback),
    deadline: performance.now() + (setback.rule.within ?? Infinity),
  }));
}

/** Milliseconds to wait before the next attempt, if there is a wait at all. */
export function delayOf(run: Run, setback: Setback, failures: number): number | undefined {
  const { rule, attempt, reason } = setback;
  if (!run.canWait) return undefined;
  if (!isFunction(rule.delay)) return rule.delay;
  const delay = consultAfter(
    run,
    setback,
    rule.delay,
    reason,
    callOf(run, attempt.thrown),
    failures,
  );
  if (isWait(delay)) return delay;
  const expected = 'a finite number of milliseconds from 0';
  const sentence = `"delay" of @Retry must return ${expected}, not ${describe(delay)}`;
  throw refusalOf(run, sentence, attempt.thrown);
}

function limitOf(run: Run, setback: Setback): number {
  const { rule, attempt } = setback;
  if (!isFunction(rule.attempts)) return rule.attempts;
  const limit = consultAfter(run, setback, rule.attempts, callOf(run, attempt.thrown));
  if (isCount(limit) && (limit !== Infinity || rule.delay !== undefined)) return limit;
  const expected = 'a whole number from 1, or Infinity if there is a "delay"';
  const sentence = `"attempts" of @Retry must return ${expected}, not ${describe(limit)}`;
  throw refusalOf(run, sentence, attempt.thrown);
}

/** If the function throws, the attempt's error is not lost. */
function consultAfter(run: Run, setback: Setback, question: Method, ...args: unknown[]): unknown {
  const { rule, attempt } = setback;
  const answer = (): unknown => consult(run, rule, question, ...args);
  return attempt.kind === 'failed' ? keeping(attempt.thrown, answer) : answer();
}
