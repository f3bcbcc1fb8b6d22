/** The entry `rescata/http`. It imports no client, and the root does not import it. */

export { networkError, transient } from './http/matchers.js';
export { retryAfter } from './http/retry-after.js';
export { wholeStream } from './http/whole-stream.js';
