import type { Matcher } from 'rescata';
import { read, safely } from '../language/values.js';
import { compile, matcherOf } from '../rules/compile.js';
import { NETWORK_FAILURES } from './network-failures.js';

function testOf(shapes: object): (value: unknown) => boolean {
  const matchers = compile(shapes, 'A shape of rescata/http');
  return (value) => matchers.some((matcher) => matcher['~find'](value));
}

const failures = NETWORK_FAILURES.map(({ shape, reasonIn }) => ({ fits: testOf(shape), reasonIn }));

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

const status = [408, 429, 500, 502, 503, 504];
const withStatus = [{ status }, { statusCode: status }];
const hasTransientStatus = testOf([...withStatus, { response: withStatus }]);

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
 *     return (await fetch(url, { method: 'HEAD' })).ok;
 *   }
 * }
 * ```
 */
export const networkError = matcherOf('networkError', isNetworkError) as Matcher<Error>;

/**
 * Matches a `networkError`, and an error whose status, or whose `response`'s, is 408, 429, 500, 502,
 * 503 or 504. It does not know whether the request is safe to repeat.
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
  (thrown) => hasTransientStatus(thrown) || isNetworkError(thrown),
) as Matcher<Error>;
