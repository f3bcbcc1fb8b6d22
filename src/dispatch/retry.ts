/** Makes attempts for as long as the Retry rules allow. */

import { apply } from '../language/kinds.js';
import { keeping, suppress } from '../language/suppress.js';
import { isFunction } from '../language/values.js';
import { aSignal, aWait, check } from '../rules/checks.js';
import { findMatch } from './match.js';
import { emit } from './observe.js';
import { callOf, resolveHandler, type Run, type Tallies } from './run.js';
import { wait } from './wait.js';

/**
 * Calls `returned` when an attempt succeeds, and `failed` when a rule itself goes wrong. If it calls
 * neither, it gave up, and `run.thrown` is what the scope goes on with. It awaits only in an async
 * call; in a sync one it is over by the time it returns.
 */
export const retry = async (
  run: Run,
  returned: (result: unknown) => unknown,
  failed: (error: unknown) => unknown,
): Promise<unknown> => {
  /** Whether to go on. An abort also makes its reason the error. */
  const isOpen = (deadline = Infinity): boolean => {
    const signal = run.signals!.find((signal) => signal.aborted);
    if (signal) run.thrown = signal.reason;
    return !signal && performance.now() <= deadline;
  };

  try {
    run.signals ??= run.scope.rules.flatMap(({ signal: source }) => {
      const signal = isFunction(source) ? source.call(run.self, callOf(run)) : source;
      if (signal) check('@Retry "signal"', signal, aSignal);
      return (signal ?? []) as AbortSignal;
    });
    while (run.attempts || isOpen()) {
      if (run.attempts) {
        const cause = run.thrown;
        const match = findMatch(run, run.scope.Retry);
        if (!match || !isOpen()) break;
        const { rule, error } = match;
        const { attempts, delay, within = Infinity, before } = rule;
        const [failures, deadline] = (run.failures ??= new Map() as Tallies).get(rule) ?? [
          1,
          performance.now() + within,
        ];
        run.failures.set(rule, [failures + 1, deadline]);
        if (failures >= attempts!) break;

        if (run.async && delay !== undefined) {
          const milliseconds = keeping(cause, () =>
            isFunction(delay) ? delay.call(run.self, error, callOf(run), failures) : delay,
          ) as number;
          check('@Retry "delay"', milliseconds, aWait, { cause });
          if (!isOpen(deadline - milliseconds)) break;
          await wait(milliseconds, run.signals);
        }
        if (before && isOpen(deadline)) {
          const method = resolveHandler(run, before, '@Retry "before"');
          try {
            const result = method.call(run.self, error, callOf(run));
            if (run.async) await result;
          } catch (thrown) {
            run.thrown = suppress(thrown, cause);
            break;
          }
        }
        if (!isOpen(deadline)) break;
        emit(run, 'retried', error);
      }
      try {
        run.attempts++;
        run.thrown = undefined;
        const result: unknown = apply(run.body, run.self, run.args);
        return returned(run.async ? await result : result);
      } catch (thrown) {
        run.thrown = thrown;
      }
    }
  } catch (thrown) {
    failed(thrown);
  }
  return undefined;
};
