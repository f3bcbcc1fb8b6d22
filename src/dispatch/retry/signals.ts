/** The `signal` option, which may forbid an attempt, the first included, or end a wait. */

import { abortError } from '../../language/errors.js';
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
  if (signal === undefined) return PROCEED;
  // The signals of polyfills and of old runtimes have no reason.
  return failed(signal.reason === undefined ? abortError() : signal.reason);
}

function signalOf(state: CallState, rule: RetryRule): AbortSignal | undefined {
  if (!isFunction(rule.signal)) return rule.signal;
  const signal = consult(state, rule, rule.signal, callOf(state, undefined));
  if (isSignal(signal)) return signal;
  if (!signal) return undefined;
  const sentence = `"signal" of @Retry must return an AbortSignal, not ${describe(signal)}`;
  throw refusalOf(state, sentence, undefined);
}

/** All the waits on one signal share one listener, as Node warns of a leak at the eleventh. */
interface Watch {
  readonly watchers: Set<() => void>;
  readonly listener: () => void;
}

const watches = new WeakMap<AbortSignal, Watch>();

/** Returns a function that ends the watching. */
export function watchSignal(signal: AbortSignal, watcher: () => void): () => void {
  const { watchers, listener } = watches.get(signal) ?? startWatch(signal);
  watchers.add(watcher);
  return () => {
    watchers.delete(watcher);
    if (watchers.size > 0) return;
    signal.removeEventListener?.('abort', listener);
    watches.delete(signal);
  };
}

function startWatch(signal: AbortSignal): Watch {
  const watchers = new Set<() => void>();
  const started = { watchers, listener: () => watchers.forEach((watcher) => watcher()) };
  // A signal may be a literal with just the flag, which is then read when the wait is over.
  signal.addEventListener?.('abort', started.listener);
  watches.set(signal, started);
  return started;
}
