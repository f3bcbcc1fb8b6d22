import type { Call } from '../types/call.js';
import type { BackoffOptions } from '../types/plain-options.js';
import { aBoolean, aLimit, aWait, checkOptions, isWait, mustBe } from './checks.js';
import { InvalidRuleError } from './refusal.js';

/** Named as a message, which the compiler prints for `delay: backoff`. */
type BackoffNeedsItsParentheses = (
  options?: BackoffOptions,
) => (error: unknown, call: Call, failures: number) => number;

/**
 * A `delay` that grows: the nth wait is `initial × factor^(n−1)`, kept between `min` and `max`.
 * With `jitter` it is a random time between `min` and that.
 *
 * @example
 * ```ts
 * export class Feed {
 *   @Retry({ in: { status: 503 }, delay: backoff({ initial: 50, max: 2_000 }) })
 *   async load(): Promise<void> {}
 * }
 * ```
 */
export const backoff: BackoffNeedsItsParentheses = (options = {}) => {
  const { initial = 100, factor = 2, min = 0, max = 30_000, jitter = true } = checked(options);
  if (min > max) {
    throw new InvalidRuleError(`"min" of backoff() is ${min}, which is above its "max" of ${max}`);
  }
  // Written as a method for its name, which `explain` shows and a bundler cannot change.
  return {
    backoff(this: void, _error: unknown, _call: Call, failures: number): number {
      // The power overflows in the end, and 0 × Infinity is NaN.
      if (initial === 0) return min;
      const longest = Math.max(min, Math.min(max, initial * factor ** (failures - 1)));
      return jitter ? min + Math.random() * (longest - min) : longest;
    },
  }.backoff;
};

function checked(options: BackoffOptions): BackoffOptions {
  checkOptions('backoff()', options, {
    initial: aWait,
    factor: mustBe('a finite number from 1', (value) => isWait(value) && value >= 1),
    min: aWait,
    max: aLimit,
    jitter: aBoolean,
  });
  return options;
}
