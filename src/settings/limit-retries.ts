import { addCap } from '../dispatch/retry/caps.js';
import { aLimit, checkOptions, isCount, mustBe } from '../rules/checks.js';

type RetryLimits = {
  /** The most attempts that any rule makes, the first included. */
  readonly attempts?: number | undefined;
  /** The longest wait between two attempts, in milliseconds. */
  readonly delay?: number | undefined;
};

/**
 * Caps every `@Retry` in the process, and the waits that are under way: `{ delay: 0 }` takes the waits
 * out of a test, and `{ attempts: 1 }` ends the last retries of a shutdown. Returns a function that
 * undoes it.
 *
 * @example
 * ```ts
 * const undo = limitRetries({ delay: 0 });
 * const load = guard(
 *   async (): Promise<number> => { throw new Error('offline'); },
 *   Retry({ in: { message: 'offline' }, delay: 60_000 }),
 *   Rescue((_error, call) => call.attempts),
 * );
 * console.log(await load()); // → 3
 * undo();
 * ```
 */
export const limitRetries = (limits: RetryLimits): (() => void) => {
  const given: unknown = limits;
  checkOptions('limitRetries()', given, {
    attempts: mustBe('a whole number from 1', isCount),
    delay: aLimit,
  });
  return addCap({ attempts: limits.attempts ?? Infinity, delay: limits.delay ?? Infinity });
};
