import type { Matcher } from 'rescata';
import { read, safely } from '../language/values.js';
import { matcherOf } from '../rules/compile.js';
import { testOf } from './error-signs.js';
import { NETWORK_FAILURES } from './network-failures.js';
import { TRANSIENT_SERVICE_ERRORS } from './service-errors.js';
import { INVENTED_STATUSES, TRANSIENT_STATUSES } from './statuses.js';

const failures = NETWORK_FAILURES.map((row) => ({ fits: testOf(row), reasonIn: row.reasonIn }));
const transientStatuses = TRANSIENT_STATUSES.map(testOf);
const inventedStatuses = INVENTED_STATUSES.map(testOf);
const serviceErrors = TRANSIENT_SERVICE_ERRORS.map(testOf);

function isNetworkError(thrown: unknown): boolean {
  const candidates = new Set([thrown]);
  // A Set's iterator visits what is added on the way, so this is a queue that ignores cycles.
  for (const candidate of candidates) {
    for (const { fits, reasonIn } of failures) {
      if (!fits(candidate)) continue;
      if (reasonIn === undefined) return true;
      // Even to ask whether a revoked proxy is an array throws.
      const reasons = safely(() => [read(candidate, reasonIn)].flat()) ?? [];
      for (const reason of reasons) candidates.add(reason);
    }
  }
  return false;
}

function hasTransientStatus(thrown: unknown): boolean {
  return (
    transientStatuses.some((fits) => fits(thrown)) && !inventedStatuses.some((fits) => fits(thrown))
  );
}

/**
 * Matches a request that got no whole answer: the connection was refused, reset or closed, the name
 * did not resolve, the body was cut off, or the time ran out. A cancellation does not match.
 *
 * @example
 * ```ts
 * import { Rescue } from 'rescata';
 * import { networkError } from 'rescata/http';
 *
 * export class Health {
 *   @Rescue({ in: networkError, with: () => false })
 *   async isUp(url: string): Promise<boolean> {
 *     return (await fetch(url, { method: 'HEAD', signal: AbortSignal.timeout(5_000) })).ok;
 *   }
 * }
 * ```
 */
export const networkError = matcherOf('networkError', isNetworkError) as Matcher<Error>;

/**
 * Matches a `networkError`, and an error whose status is 408, 429, 500, 502, 503, 504, 520 to 524,
 * or 529. It also knows some SDKs' throttling, and their outages inside a stream. It does not know
 * whether the request is safe to repeat.
 *
 * @example
 * ```ts
 * import { guard, Rescue } from 'rescata';
 * import { transient } from 'rescata/http';
 *
 * const load = guard((): string => { throw { status: 503 }; }, Rescue({ in: transient, with: () => 'cached' }));
 * console.log(load()); // → cached
 * ```
 */
export const transient = matcherOf(
  'transient',
  (thrown) =>
    hasTransientStatus(thrown) ||
    serviceErrors.some((fits) => fits(thrown)) ||
    isNetworkError(thrown),
) as Matcher<Error>;
