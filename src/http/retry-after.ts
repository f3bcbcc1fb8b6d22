import { backoff, InvalidRuleError, type Call } from 'rescata';
import { isObject, safely } from '../language/values.js';
import { aDelay, aLimit, checkOptions, isWait } from '../rules/checks.js';
import { PLACES_OF_MILLISECONDS, PLACES_OF_SECONDS, type HeaderPlace } from './header-places.js';
import { parseHttpDate } from './http-date.js';

/**
 * The options of `retryAfter`.
 *
 * @example
 * ```ts
 * import { retryAfter, type RetryAfterOptions } from 'rescata/http';
 *
 * export const patiently = (options?: RetryAfterOptions) => retryAfter({ otherwise: 2000, ...options });
 * ```
 */
export type RetryAfterOptions = {
  /** The wait without a usable header, in milliseconds or as a function: `backoff()` if left out. */
  readonly otherwise?:
    number | ((error: unknown, call: Call, failures: number) => number) | undefined;
  /** The longest wait, in milliseconds: 60,000 if left out. */
  readonly max?: number | undefined;
};

/** Named as a message, which the compiler prints for `delay: retryAfter`. */
type RetryAfterNeedsItsParentheses = (
  options?: RetryAfterOptions,
) => (error: unknown, call: Call, failures: number) => number;

/**
 * A `delay` that waits as long as a `Retry-After` header says, or else `retry-after-ms`. It reads
 * them from the error, or from its `response`. A wait of 0 counts only at the rule's first failure.
 *
 * @example
 * ```ts
 * import { backoff, Retry } from 'rescata';
 * import { retryAfter, transient } from 'rescata/http';
 *
 * export class Rates {
 *   @Retry({ in: transient, delay: retryAfter({ otherwise: backoff({ initial: 2000 }) }) })
 *   async load(): Promise<void> {}
 * }
 * ```
 */
export const retryAfter: RetryAfterNeedsItsParentheses = (options = {}, call?: unknown) => {
  if (isObject(call)) {
    throw new InvalidRuleError('retryAfter makes a delay: write delay: retryAfter()');
  }
  const { otherwise = backoff(), max = 60_000 } = checked(options);
  // Written as a method for its name, which `explain` shows and a bundler cannot change.
  // eslint-disable-next-line @typescript-eslint/unbound-method -- a rule gives it the method's `this`
  return {
    retryAfter(this: unknown, error: unknown, call: Call, failures: number): number {
      const asked = waitAskedBy(error);
      // A server that keeps asking for no wait, or whose clock is behind ours, must not be flooded.
      const isHonoured = asked !== undefined && (asked > 0 || failures <= 1);
      const fallBack = (): number =>
        typeof otherwise === 'number' ? otherwise : otherwise.call(this, error, call, failures);
      const wait = isHonoured ? asked : fallBack();
      // A bad answer of `otherwise` is passed on as it is, for the rule to refuse.
      return isWait(wait) ? Math.min(wait, max) : wait;
    },
  }.retryAfter;
};

function checked(options: RetryAfterOptions): RetryAfterOptions {
  checkOptions('retryAfter()', options, { otherwise: aDelay('otherwise', backoff), max: aLimit });
  return options;
}

/** The milliseconds that the headers of an error or a response ask for, if it has a usable one. */
function waitAskedBy(error: unknown): number | undefined {
  return (
    firstWait(
      error,
      PLACES_OF_SECONDS,
      (values) => durationIn(values, 1000) ?? timeUntil(values),
    ) ?? firstWait(error, PLACES_OF_MILLISECONDS, (values) => durationIn(values, 1))
  );
}

function firstWait(
  error: unknown,
  places: readonly HeaderPlace[],
  waitIn: (values: string) => number | undefined,
): number | undefined {
  for (const headerOf of places) {
    // An array of repeated values is joined with commas, as `Headers` joins them.
    const wait = waitIn(safely(() => String(headerOf(error)).trim()) ?? '');
    if (wait !== undefined) return wait;
  }
  return undefined;
}

/** The number with which the values begin, in milliseconds. `unit` is the milliseconds in one. */
function durationIn(values: string, unit: number): number | undefined {
  const count = /^(\d+(\.\d+)?)\s*(,|$)/.exec(values)?.[1];
  if (count === undefined) return undefined;
  // Enough digits come to Infinity, which is no delay.
  return Math.min(Math.round(Number(count) * unit), Number.MAX_VALUE);
}

function timeUntil(values: string): number | undefined {
  const date = parseHttpDate(values);
  return date === undefined ? undefined : Math.max(0, date - Date.now());
}
