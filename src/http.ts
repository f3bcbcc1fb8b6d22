/** The entry `rescata/http`. It imports no client, and the root does not import it. */

export { networkError, transient } from './http/matchers.js';
export { retryAfter, type RetryAfterOptions } from './http/retry-after.js';
export { wholeStream, type WholeStreamOptions } from './http/whole-stream.js';
