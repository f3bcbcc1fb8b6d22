/** Failures that may pass although their status does not say so, or they have none. */

import { ANY_TEXT, OCTOKIT, OF_STAINLESS, type Signs } from './error-signs.js';
import { STATUSES } from './statuses.js';

/** The names that the AWS SDK's own retries take for throttling. Many come with a 400. */
const AWS_THROTTLING = [
  'BandwidthLimitExceeded',
  'EC2ThrottledException',
  'LimitExceededException',
  'PriorRequestNotComplete',
  'ProvisionedThroughputExceededException',
  'RequestLimitExceeded',
  'RequestThrottled',
  'RequestThrottledException',
  'SlowDown',
  'ThrottledException',
  'Throttling',
  'ThrottlingException',
  'TooManyRequestsException',
  'TransactionInProgressException',
];

const AWS_TIMEOUTS = ['RequestTimeout', 'RequestTimeoutException', 'TimeoutError'];

const ANTHROPIC_OUTAGES = ['overloaded_error', 'api_error', 'rate_limit_error', 'timeout_error'];

/** The last is Azure's, when it has no capacity. */
const OPENAI_OUTAGES = ['server_error', 'service_unavailable_error', 'too_many_requests'];

const OPENAI_CODES = ['server_is_overloaded', 'server_error', 'slow_down', 'rate_limit_exceeded'];

/** Bedrock marks these as faults of the client, though they are the model's. */
const BEDROCK_OUTAGES = ['ModelStreamErrorException', 'ModelTimeoutException'];

export const TRANSIENT_SERVICE_ERRORS: readonly Signs[] = [
  // The AWS SDK: by name; a fault of the server inside a stream, where an error has no status.
  {
    shape: {
      name: [...AWS_THROTTLING, ...AWS_TIMEOUTS, ...BEDROCK_OUTAGES],
      $fault: ['client', 'server'],
    },
    owns: ['$metadata'],
  },
  {
    shape: { $fault: 'server', $metadata: [undefined, { httpStatusCode: undefined }] },
    owns: ['$metadata'],
  },
  // The same, for an error that its service declares to be worth a retry.
  { shape: { $retryable: { throttling: [undefined, true, false] } }, owns: ['$metadata'] },
  // gRPC. Its codes are small numbers, which other errors have too.
  {
    shape: { code: [4, 14], message: /^(4 DEADLINE_EXCEEDED|14 UNAVAILABLE): / },
    owns: ['details', 'metadata'],
  },
  // Stripe, while an earlier request with the same key is still being carried out.
  { shape: { type: /^Stripe/, statusCode: 409, code: 'idempotency_key_in_use' } },
  // Octokit, for a rate limit that says how long to wait.
  { shape: { ...OCTOKIT, status: 403, response: { headers: { 'retry-after': ANY_TEXT } } } },
  // Inside a stream that began with a 200: Anthropic; OpenAI.
  {
    shape: { status: undefined, error: { error: { type: ANTHROPIC_OUTAGES } } },
    owns: OF_STAINLESS,
  },
  { shape: { status: undefined, error: { type: OPENAI_OUTAGES } }, owns: OF_STAINLESS },
  // The same, by its code. A gateway puts there the status that it was given, as a number or as text.
  {
    shape: {
      status: undefined,
      error: { code: [...OPENAI_CODES, ...STATUSES, ...STATUSES.map(String)] },
    },
    owns: OF_STAINLESS,
    unless: { error: { type: ['insufficient_quota', 'context_length_exceeded'] } },
  },
];
