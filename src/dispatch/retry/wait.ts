import { afterTurn } from '../../language/runtime.js';
import { watchSignal } from '../../language/signals.js';
import { areTimersFake, watchFakeClock } from '../../language/test-doubles.js';
import { startTimer } from '../../language/timers.js';
import type { Attempts, Budget } from './attempts.js';
import { afterNextCap, areWaitsSkipped, capped, hasAttemptsLeft } from './caps.js';

/**
 * Resolves when the time is up, a signal aborts, retrying is stopped, or a new cap allows the rule
 * no further attempt. By then it has removed its timers and listeners.
 */
export function wait(delay: number, attempts: Attempts, budget: Budget): Promise<void> {
  // If a listener has just aborted the signal, its abort event is over and would never reach us.
  if (attempts.stopReason !== undefined || attempts.isAborted()) return Promise.resolve();
  const dueAt = attempts.now() + delay;
  const isFakeClockGone = watchFakeClock();
  return new Promise((resolve) => {
    const cleanUps = attempts.signals?.map((signal) => watchSignal(signal, end)) ?? [];
    let shortest = Infinity;
    let stopWatchingCaps: (() => void) | undefined;
    let cancelTurn: (() => void) | undefined;
    attempts.endWait = end;
    heedCaps();

    function heedCaps(): void {
      // The test that made this call has ended, and a later test's cap must not wake it.
      if (isFakeClockGone()) return;
      if (!hasAttemptsLeft(budget)) {
        // The cap may be removed before the rule looks again, which must not start an early attempt.
        budget.limit = budget.failures;
        return end();
      }
      stopWatchingCaps = afterNextCap(heedCaps);
      // An earlier timer runs on beside the new one, so a cap never makes a wait longer.
      const milliseconds = capped('delay', delay);
      if (milliseconds < shortest) {
        shortest = milliseconds;
        cleanUps.push(startTimer(milliseconds, end));
      }
      // A skipped wait still sets a timer, so that earlier timers come first, and an endless retry
      // lets others run. If that timer is a fake, the wait ends whether or not a test advances it.
      if (areWaitsSkipped() && areTimersFake()) cancelTurn ??= afterTurn(end);
    }

    function end(): void {
      if (shortest < delay) attempts.timeSkipped += Math.max(0, dueAt - attempts.now());
      attempts.endWait = undefined;
      for (const cleanUp of [...cleanUps, stopWatchingCaps, cancelTurn]) cleanUp?.();
      resolve();
    }
  });
}
