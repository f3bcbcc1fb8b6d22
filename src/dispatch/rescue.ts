/** The `catch` of a scope. */

import { isThenable } from '../language/values.js';
import { finish } from './ensure.js';
import { findMatch, type Match } from './match.js';
import { emit, report } from './observe.js';
import { callOf, resolveHandler, type Run } from './run.js';
import { follow } from './thenable.js';
import { translate } from './translate.js';

/** Reports `run.thrown`, gives it to the winning rescuer if there is one, and ends the call. */
export const rescue = (run: Run): unknown => {
  let match: Match | undefined;
  let result: unknown;
  const threw = (thrown: unknown): unknown => finish(run, 'threw', thrown);
  const rescued = (value: unknown): unknown => {
    emit(run, 'rescued', match!.error);
    return finish(run, 'rescued', value);
  };
  try {
    report(run);
    match = findMatch(run, run.scope.Rescue);
    if (match?.rule.as) throw translate(run, match.rule.as, match.error);
    result =
      match &&
      resolveHandler(run, match.rule.with!, '@Rescue "with"').call(
        run.self,
        match.error,
        callOf(run),
      );
  } catch (thrown) {
    return threw(thrown);
  }
  if (!match) return threw(run.thrown);
  if (!isThenable(result)) return rescued(result);
  run.async = true;
  return follow(result, (promise) => promise.then(rescued, threw));
};
