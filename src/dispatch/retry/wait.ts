import { afterTurn } from '../../language/runtime.js';
import { areTimersFake } from '../../language/test-doubles.js';
import type { Attempts } from './attempts.js';
import { capped } from './caps.js';

/** A timer set for 2³¹ ms or more fires at once, so a long wait is made of parts. */
const LONGEST_TIMER = 2e9;

/** Resolves when the time is up, a signal aborts or the attempts stop. It leaves nothing behind. */
export function wait(delay: number, attempts: Attempts): Promise<void> {
  // A listener may just have aborted, and then no event is to come.
  if (attempts.stopReason !== undefined || attempts.isAborted()) return Promise.resolve();
  const milliseconds = capped('delay', delay);
  const dueAt = attempts.now() + delay;
  return new Promise((resolve) => {
    let timer: ReturnType<typeof setTimeout>;
    const unwatchers = attempts.signals?.map((signal) => watch(signal, end)) ?? [];
    // A skipped wait still sets a timer, so that earlier timers come first, and an endless retry
    // lets others run. If that timer is a fake, the wait ends whether or not a test advances it.
    const needsTurn = capped('delay', Infinity) === 0 && areTimersFake();
    const cancelTurn = needsTurn ? afterTurn(end) : undefined;
    attempts.endWait = end;
    sleep(milliseconds);

    function sleep(remaining: number): void {
      const part = Math.min(remaining, LONGEST_TIMER);
      timer = setTimeout(part < remaining ? () => sleep(remaining - part) : end, part);
    }

    function end(): void {
      if (milliseconds < delay) attempts.timeSkipped += Math.max(0, dueAt - attempts.now());
      attempts.endWait = undefined;
      clearTimeout(timer);
      cancelTurn?.();
      for (const unwatch of unwatchers) unwatch();
      resolve();
    }
  });
}

/** All the waits on one signal share one listener, as Node warns of a leak at the eleventh. */
interface Watch {
  readonly watchers: Set<() => void>;
  readonly listener: () => void;
}

const watches = new WeakMap<AbortSignal, Watch>();

/** Returns a function that ends the watching. */
function watch(signal: AbortSignal, watcher: () => void): () => void {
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
