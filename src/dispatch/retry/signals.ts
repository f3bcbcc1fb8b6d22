/** The `signal` option, which may forbid an attempt, the first included, or end a wait. */

import { reasonOf } from '../../language/signals.js';
import { isFunction } from '../../language/values.js';
import { isSignal } from '../../rules/checks.js';
import { describe } from '../../rules/describe.js';
import type { RetryRule } from '../../rules/rule.js';
import { callOf, type CallState } from '../call-state.js';
import { escaped, failed, type Ending } from '../ending.js';
import { consult, refusalOf } from '../handlers.js';

export const PROCEED = { kind: 'proceed' } as const;

/** Either an attempt is to be made, or this is how the attempts end. */
export type SignalVerdict = typeof PROCEED | Ending;

/** Asks for the call's signals, and counts the first attempt if they allow it. */
export function beginFirstAttempt(state: CallState): SignalVerdict {
  const verdict = askSignals(state);
  if (verdict.kind === 'proceed') state.attempts.begin();
  return verdict;
}

export function askSignals(state: CallState): SignalVerdict {
  try {
    const signals = state.scope.retries.map((rule) => signalOf(state, rule));
    state.attempts.signals = signals.filter((signal) => signal !== undefined);
  } catch (faultOfRule) {
    return escaped(faultOfRule, undefined);
  }
  const verdict = checkSignals(state);
  if (verdict.kind !== 'proceed') state.attempts.stop();
  return verdict;
}

export function checkSignals(state: CallState): SignalVerdict {
  const signal = state.attempts.signals?.find(({ aborted }) => aborted);
  return signal === undefined ? PROCEED : failed(reasonOf(signal));
}

function signalOf(state: CallState, rule: RetryRule): AbortSignal | undefined {
  if (!isFunction(rule.signal)) return rule.signal;
  const signal = consult(state, rule, rule.signal, callOf(state, undefined));
  if (isSignal(signal)) return signal;
  if (!signal) return undefined;
  const sentence = `"signal" of @Retry must return an AbortSignal, not ${describe(signal)}`;
  throw refusalOf(state, sentence, undefined);
}
