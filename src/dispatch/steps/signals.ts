/** The `signal` option: what may forbid an attempt, the first included. */

import { abortError } from '../../language/errors.js';
import { isFunction } from '../../language/values.js';
import { isSignal } from '../../rules/checks.js';
import { describe } from '../../rules/describe.js';
import type { RetryRule } from '../../rules/rule.js';
import { escaped, failed, type Ending } from '../ending.js';
import { consult, refusalOf } from '../handlers.js';
import { callOf, type Run } from '../run.js';

/** Begins a run's first attempt, or else gives the ending of a call that may make none. */
export function admit(run: Run): Ending | undefined {
  try {
    run.attempts.signals = run.scope.retries.flatMap((rule) => signalOf(run, rule) ?? []);
  } catch (faultOfRule) {
    return escaped(faultOfRule, undefined);
  }
  const ending = endingByAbort(run);
  if (ending === undefined) run.attempts.begin();
  else run.attempts.stop();
  return ending;
}

export function endingByAbort(run: Run): Ending | undefined {
  const signal = run.attempts.signals.find(({ aborted }) => aborted);
  if (signal === undefined) return undefined;
  // The signals of polyfills and of old runtimes have no reason.
  return failed(signal.reason === undefined ? abortError() : signal.reason);
}

function signalOf(run: Run, rule: RetryRule): AbortSignal | undefined {
  if (!isFunction(rule.signal)) return rule.signal;
  const signal = consult(run, rule, rule.signal, callOf(run, undefined));
  if (isSignal(signal)) return signal;
  if (!signal) return undefined;
  const sentence = `"signal" of @Retry must return an AbortSignal, not ${describe(signal)}`;
  throw refusalOf(run, sentence, undefined);
}
