/** How each client and runtime says that a request got no whole answer. */

import { ANY_TEXT, OCTOKIT_WITHOUT_RESPONSE, OF_STAINLESS, type Signs } from './error-signs.js';
import { ENDED_EARLY, STALLED } from './stream-errors.js';

export interface NetworkFailure extends Signs {
  /** If the error only wraps the reason: the property that holds it. Then the reason decides. */
  readonly reasonIn?: string;
}

/** The reason of `AbortSignal.timeout`. The code tells it from other libraries' `TimeoutError`. */
const SIGNAL_TIMEOUT = { name: 'TimeoutError', code: 23 };

const DENO_WORDS =
  /^(error sending request .*: )?(tcp connect error|dns error|connection (closed|reset)|broken pipe|tls handshake eof)/i;

const WORKERD_HANDSHAKE =
  /^Network connection failed: TLS handshake failed: (tls handshake eof|connection reset)/i;

const PROXY_OUTAGE = { code: 'UND_ERR_ABORTED', message: /^Proxy response \(50[234]\)/ };

const NO_RESPONSE = { status: undefined, headers: undefined, error: undefined };

/** Only Anthropic sets `name`, and a minifier renames the class. Then the SDKs' own words are left. */
const STAINLESS_TIMEOUTS: readonly object[] = [
  { name: 'APIConnectionTimeoutError' },
  { constructor: { name: 'APIConnectionTimeoutError' } },
  { message: /^(Request (to \S+ )?timed out|Giving up on waiting for file|X\.509 .* timed out)/ },
];

const GAXIOS = { [Symbol.for('gaxios-gaxios-error')]: ANY_TEXT };

export const NETWORK_FAILURES: readonly NetworkFailure[] = [
  // Our own `wholeStream`.
  { shape: { code: [STALLED, ENDED_EARLY] } },

  // Node's sockets and resolver. Bun, axios, got and superagent use the same codes.
  { shape: { code: ['ECONNREFUSED', 'ECONNRESET', 'ECONNABORTED', 'EPIPE', 'ETIMEDOUT'] } },
  { shape: { code: ['EHOSTUNREACH', 'ENETUNREACH', 'EHOSTDOWN', 'ENETDOWN'] } },
  { shape: { code: ['ENOTFOUND', 'EAI_AGAIN'] } },
  // agentkeepalive, which many SDKs use; Bun up to 1.3.
  { shape: { code: ['ERR_SOCKET_TIMEOUT', 'ConnectionRefused'] } },
  // Node's HTTP/2, also under `fetch`. Code 2 is an internal error. A protocol error would come again.
  { shape: { code: 'ERR_HTTP2_STREAM_ERROR', message: /_(REFUSED_STREAM|INTERNAL_ERROR)$/ } },
  { shape: { code: 'ERR_HTTP2_SESSION_ERROR', message: /error code 2$/ } },
  // The same, for a request whose session failed before it was sent.
  { shape: { code: 'ERR_HTTP2_STREAM_CANCEL' }, reasonIn: 'cause' },
  // Node, when it has tried several addresses. The error of `Promise.any` has no code.
  { shape: { name: 'AggregateError', code: ANY_TEXT }, reasonIn: 'errors' },

  // `AbortSignal.timeout`: in `fetch`, undici, got and ky; in `node:http`; in axios.
  { shape: SIGNAL_TIMEOUT },
  { shape: { code: 'ABORT_ERR', cause: SIGNAL_TIMEOUT } },
  { shape: { code: 'ERR_CANCELED', config: { signal: { reason: SIGNAL_TIMEOUT } } } },

  // undici, and `fetch` on Node, which wraps its errors.
  {
    shape: {
      code: /^UND_ERR_(SOCKET|(CONNECT|HEADERS|BODY)_TIMEOUT|RES_CONTENT_LENGTH_MISMATCH)$/,
    },
  },
  { shape: { name: 'TypeError', message: ['fetch failed', 'terminated'] }, reasonIn: 'cause' },
  // undici's `ProxyAgent`: a dropped tunnel; the proxy's 502, 503 or 504; the same under `fetch`.
  { shape: { code: 'UND_ERR_PRX_CONN' }, reasonIn: 'cause' },
  { shape: PROXY_OUTAGE },
  { shape: { code: 0, message: 'Request was cancelled.', cause: PROXY_OUTAGE } },

  // `fetch` in Deno, which has only words. Earlier releases throw the cause's words as a TypeError.
  { shape: { name: 'TypeError', message: 'fetch failed', cause: { message: DENO_WORDS } } },
  { shape: { name: 'TypeError', message: [DENO_WORDS, /^error reading a body from connection/] } },
  // `fetch` in Chromium and Safari. In a browser, Sentry adds the host to the words.
  { shape: { name: 'TypeError', message: /^(Failed to fetch|network error|Load failed)($| \()/ } },
  // `fetch` in Firefox: before the answer; in a body that is read whole; in one read as a stream.
  { shape: { name: 'TypeError', message: /^NetworkError when attempting to fetch resource/ } },
  { shape: { name: 'TypeError', message: /^Content-Length header of network response exceeds/ } },
  { shape: { name: 'TypeError', message: 'Error in input stream' } },
  // `fetch` in workerd. An error from `as` may have the same words, but it has a cause.
  { shape: { message: /^Network connection (lost|failed: failed to lookup)/, cause: undefined } },
  { shape: { message: WORKERD_HANDSHAKE, cause: undefined } },
  // `fetch` in React Native, which is whatwg-fetch.
  {
    shape: { name: 'TypeError', message: /^Network request (failed|timed out)$/, cause: undefined },
  },

  // axios: a cut body, whose code it also gives to bad JSON and to a 500; in a browser; any other.
  { shape: { code: 'ERR_BAD_RESPONSE', message: 'stream has been aborted' } },
  { shape: { code: 'ERR_NETWORK', cause: undefined } },
  { shape: { isAxiosError: true }, reasonIn: 'cause' },
  // got: a cut body; any other.
  { shape: { code: 'ERR_HTTP_CONTENT_LENGTH_MISMATCH' } },
  { shape: { name: 'RequestError', options: { method: ANY_TEXT } }, reasonIn: 'cause' },
  // ky: its own timeout; from ky 2, any other.
  { shape: { name: 'TimeoutError', request: { method: ANY_TEXT } } },
  { shape: { name: 'NetworkError', request: { method: ANY_TEXT } }, reasonIn: 'cause' },
  // superagent in a browser.
  { shape: { crossDomain: true, message: /^Request has been terminated/ } },
  // Angular: over XMLHttpRequest, which gives no reason; over `fetch`.
  { shape: { name: 'HttpErrorResponse', status: 0, error: [null, { type: 'error' }] } },
  { shape: { name: 'HttpErrorResponse', status: 0 }, reasonIn: 'error' },
  // node-fetch: a cut body; in node-fetch 2, its own timeout.
  { shape: { type: 'system', code: 'ERR_STREAM_PREMATURE_CLOSE' } },
  { shape: { name: 'FetchError', type: ['request-timeout', 'body-timeout'] } },
  // ofetch.
  { shape: { name: 'FetchError' }, owns: ['request', 'options'], reasonIn: 'cause' },
  // gaxios, under Google's clients: a signal's timeout, which from gaxios 7 is also its own; any other.
  {
    shape: {
      ...GAXIOS,
      error: { type: 'aborted' },
      config: { signal: { reason: SIGNAL_TIMEOUT } },
    },
  },
  { shape: GAXIOS, reasonIn: 'error' },

  // OpenAI, Anthropic and the other SDKs that Stainless generates: a timeout; any other.
  { shape: STAINLESS_TIMEOUTS.map((signs) => ({ ...NO_RESPONSE, ...signs })), owns: OF_STAINLESS },
  { shape: { ...NO_RESPONSE, message: ANY_TEXT }, owns: OF_STAINLESS, reasonIn: 'cause' },
  // The AWS SDK: its own timeouts; a signal's; a stream of events that is cut inside one.
  { shape: { name: 'TimeoutError', $metadata: { httpStatusCode: undefined } } },
  { shape: { name: 'AbortError', cause: SIGNAL_TIMEOUT }, owns: ['$metadata'] },
  // The SDK adds a line of advice to its words if that is the first event.
  { shape: { message: /^Truncated event message received\.($|\n)/, cause: undefined } },
  // Stripe, and what it puts in `detail` for a cut body.
  { shape: { type: 'StripeConnectionError' }, reasonIn: 'detail' },
  { shape: { message: 'Failed to read the response body' }, reasonIn: 'exception' },
  // Octokit.
  { shape: OCTOKIT_WITHOUT_RESPONSE, reasonIn: 'cause' },
  // Slack.
  { shape: { code: 'slack_webapi_request_error' }, reasonIn: 'original' },
  // Vercel's AI SDK: in Deno, where it drops the TypeError of `fetch`; any other; after its own retries.
  { shape: { name: 'AI_APICallError', cause: { message: DENO_WORDS } } },
  { shape: { name: 'AI_APICallError' }, reasonIn: 'cause' },
  { shape: { name: 'AI_RetryError' }, reasonIn: 'lastError' },
];
