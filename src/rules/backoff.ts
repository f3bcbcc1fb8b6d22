import type { Call } from '../types/call.js';
import type { BackoffOptions } from '../types/options.js';
import { aBoolean, aLimit, aNumberFrom, aWait, checkOptions } from './checks.js';

/**
 * A `delay` that grows: the nth wait is `min(max, initial × factor^(n−1))`, and with `jitter` a
 * uniform draw between 0 and that.
 *
 * @example
 * ```ts
 * class Feed {
 *   @Retry({ attempts: 5, delay: backoff({ initial: 50, max: 2_000 }) })
 *   async load(): Promise<void> {}
 * }
 * ```
 */
export const backoff = (options: BackoffOptions = {}): ((error: unknown, call: Call) => number) => {
  checkOptions('backoff()', options, {
    initial: aWait,
    factor: aNumberFrom(1),
    max: aLimit,
    jitter: aBoolean,
  });
  const { initial = 100, factor = 2, max = 30_000, jitter = true } = options;
  // Retry adds how often its own rule has failed, where `attempts` counts for the whole scope.
  // Written as a method for its name, which `explain` shows and a bundler cannot change.
  return {
    backoff(this: void, _error: unknown, call: Call, failures = call.attempts): number {
      // The power overflows in the end, and 0 × Infinity is NaN.
      return (
        initial && Math.min(max, initial * factor ** (failures - 1)) * (jitter ? Math.random() : 1)
      );
    },
  }.backoff;
};
