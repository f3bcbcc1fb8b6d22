/** The `try` of a scope: the body, again while a Retry rule allows. */

import { isThenable } from '../../language/promises.js';
import { suppress } from '../../language/suppress.js';
import { escaped, failed, pending, type Ending, type Result } from '../ending.js';
import { emit } from '../events.js';
import { bindHandler, findHandler } from '../handlers.js';
import { callOf, type Run } from '../run.js';
import { noteSighting } from '../sightings.js';
import { chore, forCaller, type Steps } from '../task.js';
import { countFailure, delayOf, findSetback, wasGivenUpInside, type Setback } from './setback.js';
import { endingByAbort } from './signals.js';
import { wait } from './wait.js';

export function* retry(run: Run, first: Ending): Steps {
  let ending = first;
  try {
    for (;;) {
      const setback = findSetback(run, ending);
      if (setback === undefined) return ending;
      const last = yield* prepareAttempt(run, setback);
      if (last !== undefined) return giveUp(run, setback, last);

      emit(run, 'retried', setback.reason, ending.thrown);
      run.attempts.begin();
      ending = endingOf(run, yield forCaller(() => run.repeat(run)));
    }
  } catch (faultOfRule) {
    return escaped(faultOfRule, ending.thrown);
  }
}

/** An attempt's value may only begin something, which a run that cannot wait leaves pending. */
export function endingOf(run: Run, attempt: Result): Ending {
  // Stryker disable next-line ConditionalExpression,StringLiteral: a failure has no value
  if (attempt.kind === 'failed') return attempt;
  const endsLater = isThenable(attempt.value) || run.scope.streams?.follows(attempt.value);
  return endsLater && !run.canWait ? pending(attempt.value) : attempt;
}

function giveUp(run: Run, setback: Setback, last: Ending): Ending {
  const given = last === setback.attempt ? setback.reason : last.thrown;
  noteSighting(setback.rule, given, run.attempts.number);
  return last;
}

/** Waits and calls `before`. It gives an ending only if there is to be no further attempt. */
function* prepareAttempt(run: Run, setback: Setback): Steps<Ending | undefined> {
  const { rule, attempt, reason } = setback;
  const { failures, limit, deadline } = countFailure(run, setback);

  /** Anything can change while a user's function runs or we wait, so this is asked each time. */
  function obstacle(delay = 0): Ending | undefined {
    if (run.attempts.isCancelled) return escaped(attempt.thrown, attempt.thrown);
    const isOver =
      failures >= limit || run.attempts.isStopped || performance.now() + delay > deadline;
    return endingByAbort(run) ?? (isOver ? attempt : undefined);
  }

  if (wasGivenUpInside(run, setback)) return attempt;
  let last = obstacle();
  if (last !== undefined) return last;

  const delay = delayOf(run, setback, failures);
  if (delay !== undefined) {
    last = obstacle(delay);
    if (last !== undefined) return last;
    yield chore(() => wait(delay, run.attempts));
    last = obstacle();
    if (last !== undefined) return last;
  }

  if (rule.before === undefined) return undefined;
  const before = findHandler(run, rule, rule.before, attempt.thrown);
  const result = yield chore(bindHandler(run, rule, before, reason, callOf(run, attempt.thrown)));
  if (result.kind === 'returned') return obstacle();
  return attempt.kind === 'failed' ? failed(suppress(result.thrown, attempt.thrown)) : result;
}
