/** The second half of a scope's `catch`: the one winning rescuer, or else the error goes on. */

import { isThenable } from '../../language/promises.js';
import { keeping } from '../../language/suppress.js';
import { escaped, pending, rescued, type Ending, type Result } from '../ending.js';
import { emit } from '../events.js';
import { bindHandler, findHandler } from '../handlers.js';
import { callOf, type Run } from '../run.js';
import { forCaller, type Steps } from '../task.js';
import { findMatch } from './match.js';
import { translate } from './translate.js';

export function* rescue(run: Run, ending: Ending): Steps {
  if (ending.kind !== 'failed') return ending;
  const { thrown } = ending;
  try {
    const match = keeping(thrown, () => findMatch(run, run.scope.rescueClauses, thrown));
    if (match === undefined) return escaped(thrown, thrown);
    const { rule, error } = match;
    if (rule.as !== undefined) return escaped(yield* translate(run, rule, error, thrown), thrown);

    const settle = (result: Result): Ending => {
      if (result.kind === 'failed') return escaped(result.thrown, thrown);
      emit(run, 'rescued', error, thrown);
      return rescued(result.value, thrown);
    };
    const rescuer = findHandler(run, rule, rule.with, thrown);
    const result = yield forCaller(bindHandler(run, rule, rescuer, error, callOf(run, thrown)));
    // Stryker disable next-line ConditionalExpression: a failure has no value
    const endsLater = result.kind === 'returned' && isThenable(result.value);
    return endsLater ? pending(result.value, settle) : settle(result);
  } catch (faultOfRule) {
    return escaped(faultOfRule, thrown);
  }
}
