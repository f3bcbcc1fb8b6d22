/** The `finally` of a scope: every ensurer, top to bottom. */

import { suppress } from '../../language/suppress.js';
import { isFunction } from '../../language/values.js';
import type { EnsureRule } from '../../rules/rule.js';
import type { Outcome } from '../../types/call.js';
import { escaped, type Ending } from '../ending.js';
import { bindHandler, findHandler } from '../handlers.js';
import { callOf, type Run } from '../run.js';
import { chore, type Steps } from '../task.js';

export function* ensure(run: Run, handled: Ending): Steps {
  if (handled.kind === 'pending') return handled;
  // An ensurer that throws changes the ending, but not the outcome that the others see.
  const outcome =
    handled.kind === 'returned' || handled.kind === 'rescued' ? handled.kind : 'threw';
  const rules = outcome === 'returned' ? run.scope.afterSuccess : run.scope.afterFailure;

  let ending: Ending = handled;
  for (const rule of rules) ending = yield* runEnsurer(run, rule, outcome, ending);
  return ending;
}

function* runEnsurer(run: Run, rule: EnsureRule, outcome: Outcome, ending: Ending): Steps {
  const { thrown } = ending;
  const isInFlight = ending.kind === 'escaped';
  try {
    const ensurer = findHandler(run, rule, rule.with, isInFlight ? ending.error : thrown);
    const args = isFunction(rule.with) ? [run.self, { ...callOf(run, thrown), outcome }] : [];
    const result = yield chore(bindHandler(run, rule, ensurer, ...args));
    if (result.kind === 'returned') return ending;
    return escaped(isInFlight ? suppress(result.thrown, ending.error) : result.thrown, thrown);
  } catch (refusal) {
    return escaped(refusal, thrown);
  }
}
