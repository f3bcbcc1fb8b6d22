/** Where each client puts the `Retry-After` header. The first that is usable counts. */

import { invoke } from '../language/objects.js';
import { isFunction, isObject, read } from '../language/values.js';
import { SLACK_RATE_LIMIT } from './marks.js';

/** The paths from an error to the headers of its response. */
const HEADERS: readonly (readonly string[])[] = [
  // A response that `until` turned down; Stripe, Slack, Angular and the SDKs that Stainless generates.
  ['headers'],
  // axios, got, ky, superagent, ofetch, gaxios and Octokit.
  ['response', 'headers'],
  // The AWS SDK.
  ['$response', 'headers'],
  // Vercel's AI SDK, without its own retries and after them.
  ['responseHeaders'],
  ['lastError', 'responseHeaders'],
];

/** Each reads the header's value from an error, if it is there. It may throw. */
export const HEADER_PLACES: readonly ((error: unknown) => unknown)[] = [
  ...HEADERS.map((path) => (error: unknown) => headerIn(path.reduce(read, error))),
  // Slack, which keeps only the seconds of a rate limit.
  (error) => (read(error, 'code') === SLACK_RATE_LIMIT ? read(error, 'retryAfter') : undefined),
];

const HEADER = 'retry-after';

function headerIn(headers: unknown): unknown {
  if (!isObject(headers)) return undefined;
  if (isFunction(read(headers, 'get'))) return invoke(headers, 'get', [HEADER]);
  const name = Object.keys(headers).find((key) => key.toLowerCase() === HEADER);
  return name && read(headers, name);
}
