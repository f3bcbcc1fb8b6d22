/** How the tables of this folder describe an error, and the signs that several of them use. */

import { isObject, ownDescriptor } from '../language/values.js';
import { compile } from '../rules/compile.js';

/** What tells the errors of one client from all others. */
export interface Signs {
  /** A shape or an array of them, as in the `in` of a rule. */
  readonly shape: object;
  /** Properties that the error must have as its own, even if they are `undefined`. */
  readonly owns?: readonly string[];
  /** A shape that the error must not fit. */
  readonly unless?: object;
}

export const SLACK_RATE_LIMIT = 'slack_webapi_rate_limited_error';

export const ANY_TEXT = /./;

/** Stainless sets these on every error of an API. They are `undefined` if there was no response. */
export const OF_STAINLESS = ['status', 'headers', 'error'];

export const OCTOKIT = { request: { headers: { 'user-agent': /\boctokit-/ } } };

export const OCTOKIT_WITHOUT_RESPONSE = { status: 500, response: undefined, ...OCTOKIT };

export function testOf({ shape, owns = [], unless }: Signs): (value: unknown) => boolean {
  const matchers = compile(shape, 'A shape of rescata/http');
  const isExcluded = unless && testOf({ shape: unless });
  return (value) =>
    isObject(value) &&
    matchers.some((matcher) => matcher['~find'](value)) &&
    owns.every((key) => ownDescriptor(value, key) !== undefined) &&
    !isExcluded?.(value);
}
