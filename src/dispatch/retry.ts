/** Decides whether a call gets another attempt, and gets it ready. */

import { keeping, suppress } from '../language/suppress.js';
import { isFunction } from '../language/values.js';
import { aSignal, aWait, check } from '../rules/checks.js';
import { findMatch } from './match.js';
import { emit } from './observe.js';
import { callOf, resolveHandler, type Run, type Tally } from './run.js';
import type { Steps } from './steps.js';
import { wait } from './wait.js';

/** Returns whether to make an attempt. If not, `run.thrown` is what the scope goes on with. */
export function* prepareAttempt(run: Run): Steps<boolean> {
  const signals = (run.signals ??= run.scope.rules.flatMap(({ signal: source }) => {
    const signal = isFunction(source) ? source.call(run.self, callOf(run)) : source;
    if (signal) check('@Retry "signal"', signal, aSignal);
    return (signal ?? []) as AbortSignal;
  }));
  const isOpen = (deadline = Infinity): boolean => {
    const signal = signals.find(({ aborted }) => aborted);
    if (signal) run.thrown = signal.reason;
    return !signal && performance.now() <= deadline;
  };
  if (!run.attempts) return isOpen();

  const match = findMatch(run, run.scope.Retry);
  if (!match || !isOpen()) return false;
  const { rule, error } = match;
  const { attempts, delay, within = Infinity, before } = rule;
  const [failures, deadline] = (run.failures ??= new Map<unknown, Tally>()).get(rule) ?? [
    1,
    performance.now() + within,
  ];
  run.failures.set(rule, [failures + 1, deadline]);
  if (failures >= attempts!) return false;

  const cause = run.thrown;
  if (run.async && delay !== undefined) {
    const milliseconds = keeping(cause, () =>
      isFunction(delay) ? delay.call(run.self, error, callOf(run), failures) : delay,
    ) as number;
    check('@Retry "delay"', milliseconds, aWait, { cause });
    if (!isOpen(deadline - milliseconds)) return false;
    yield wait(milliseconds, signals);
  }
  if (before && isOpen(deadline)) {
    const method = resolveHandler(run, before, '@Retry "before"');
    try {
      yield method.call(run.self, error, callOf(run));
    } catch (failure) {
      run.thrown = suppress(failure, cause);
      return false;
    }
  }
  if (!isOpen(deadline)) return false;
  emit(run, 'retried', error);
  return true;
}
