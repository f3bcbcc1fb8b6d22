/** Reads and watches an `AbortSignal`, which may be a polyfill's. */

import { abortError } from './errors.js';

/** The signals of polyfills and of old runtimes have no reason. */
export function reasonOf(signal: AbortSignal): unknown {
  return signal.reason === undefined ? abortError() : signal.reason;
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
    signal.removeEventListener('abort', listener);
    watches.delete(signal);
  };
}

function startWatch(signal: AbortSignal): Watch {
  const watchers = new Set<() => void>();
  const started = { watchers, listener: () => watchers.forEach((watcher) => watcher()) };
  signal.addEventListener('abort', started.listener);
  watches.set(signal, started);
  return started;
}
