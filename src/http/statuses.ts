/** Which statuses may pass, and where each client puts the status. */

import { OCTOKIT_WITHOUT_RESPONSE, SLACK_RATE_LIMIT, type Signs } from './error-signs.js';

/** 520 to 524 are Cloudflare's, when it cannot reach the origin. 529 is Anthropic's "overloaded". */
export const STATUSES = [408, 429, 500, 502, 503, 504, 520, 521, 522, 523, 524, 529];

export const TRANSIENT_STATUSES: readonly Signs[] = [
  // axios, superagent, Angular, ofetch, gaxios, Octokit and the SDKs that Stainless generates.
  { shape: { status: STATUSES } },
  // Stripe, Slack and Vercel's AI SDK.
  { shape: { statusCode: STATUSES } },
  // ky, and a user's own error around a response of `fetch`; got, and one around a response of Node's.
  { shape: { response: [{ status: STATUSES }, { statusCode: STATUSES }] } },
  // The AWS SDK.
  { shape: { $metadata: { httpStatusCode: STATUSES } } },
  // Slack, which gives a 429 only this code.
  { shape: { code: SLACK_RATE_LIMIT } },
  // Vercel's AI SDK, when its own retries have run out.
  { shape: { name: 'AI_RetryError', lastError: { statusCode: STATUSES } } },
];

/** Errors with a status that no server sent. */
export const INVENTED_STATUSES: readonly Signs[] = [
  // Octokit, for any failure with no response. Its earlier releases drop the reason, and keep the 500.
  { shape: OCTOKIT_WITHOUT_RESPONSE, owns: ['cause'] },
  // Octokit, which writes the status on the error of a cancellation.
  { shape: { status: 500, name: 'AbortError', response: undefined } },
];
