/** Where each client puts the headers that say how long to wait. The first that is usable counts. */

import { invoke } from '../language/objects.js';
import { isFunction, isObject, read } from '../language/values.js';
import { SLACK_RATE_LIMIT } from './error-signs.js';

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

/** Reads a header's value from an error, if it is there. It may throw. */
export type HeaderPlace = (error: unknown) => unknown;

export const PLACES_OF_SECONDS: readonly HeaderPlace[] = [
  ...placesOf('retry-after'),
  // Slack, which keeps only the seconds of a rate limit.
  (error) => (read(error, 'code') === SLACK_RATE_LIMIT ? read(error, 'retryAfter') : undefined),
];

/** The SDKs of OpenAI and Anthropic obey this header too. */
export const PLACES_OF_MILLISECONDS: readonly HeaderPlace[] = placesOf('retry-after-ms');

function placesOf(header: string): HeaderPlace[] {
  return HEADERS.map((path) => (error) => valueIn(path.reduce(read, error), header));
}

function valueIn(headers: unknown, header: string): unknown {
  if (!isObject(headers)) return undefined;
  if (isFunction(read(headers, 'get'))) return invoke(headers, 'get', [header]);
  const name = Object.keys(headers).find((key) => key.toLowerCase() === header);
  return name && read(headers, name);
}
