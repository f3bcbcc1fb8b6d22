/** How each client and runtime says that a request got no whole answer. */

export interface NetworkFailure {
  /** A shape, as in the `in` of a rule. */
  readonly shape: object;
  /** If the error only wraps the reason: the property that holds it. Then the reason decides. */
  readonly reasonIn?: 'cause' | 'error' | 'errors';
}

/** The reason of `AbortSignal.timeout`. The code tells it from other libraries' `TimeoutError`. */
const SIGNAL_TIMEOUT = { name: 'TimeoutError', code: 23 };

const DENO_WORDS =
  /^(error sending request .*: )?(tcp connect error|dns error|connection (closed|reset)|broken pipe)/i;

const ANY_TEXT = /./;

export const NETWORK_FAILURES: readonly NetworkFailure[] = [
  // Node's sockets and resolver. Bun, axios, got and superagent use the same codes.
  { shape: { code: ['ECONNREFUSED', 'ECONNRESET', 'ECONNABORTED', 'EPIPE', 'ETIMEDOUT'] } },
  { shape: { code: ['EHOSTUNREACH', 'ENETUNREACH', 'ENOTFOUND', 'EAI_AGAIN'] } },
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
];
