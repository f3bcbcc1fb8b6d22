/** The `catch` of a scope. */

import { isThenable } from '../language/values.js';
import { finish } from './ensure.js';
import { findMatch } from './match.js';
import { emit, report } from './observe.js';
import { callOf, resolveHandler, type Run } from './run.js';
import { follow } from './thenable.js';
import { translate } from './translate.js';

/** Reports `run.thrown`, gives it to the winning rescuer if there is one, and ends the call. */
export const rescue = (run: Run): unknown => {
  let rule, error: unknown, result;
  const threw = (thrown: unknown): unknown => finish(run, 'threw', thrown);
  const rescued = (value: unknown): unknown => {
    emit(run, 'rescued', error);
    return finish(run, 'rescued', value);
  };
  try {
    report(run);
    [rule, error] = findMatch(run, run.scope.rescues);
    if (rule?.as) throw translate(run, rule.as, error);
    if (rule)
      result = resolveHandler(run, rule.with!, '@Rescue "with"').call(run.self, error, callOf(run));
  } catch (thrown) {
    return threw(thrown);
  }
  if (!rule) return threw(run.thrown);
  if (!isThenable(result)) return rescued(result);
  run.async = true;
  return follow(result, (promise) => promise.then(rescued, threw));
};
