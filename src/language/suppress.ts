import { isFunction, isString, read, safely } from './values.js';

type Suppressor = new (error: unknown, suppressed: unknown, message: string) => Error;

/** Holds both a new error and the earlier one it would have replaced, as `using` does. */
export function suppress(error: unknown, suppressed: unknown): Error {
  // At the end of the stack, handling an overflow overflows too. That is one failure, and not two.
  if (isStackOverflow(error) && isStackOverflow(suppressed)) return suppressed;
  const message = `${summaryOf(error)} (while handling: ${summaryOf(suppressed)})`;
  const native = read(globalThis, 'SuppressedError');
  const both = isFunction(native)
    ? new (native as unknown as Suppressor)(error, suppressed, message)
    : Object.assign(new Error(message), { name: 'SuppressedError' });
  // The runtime's own class hides the two errors, and a console prints only what is enumerable.
  for (const [key, value] of Object.entries({ error, suppressed })) {
    Object.defineProperty(both, key, { value, enumerable: true, writable: true });
  }
  return both;
}

/** Engines mark an overflow only by their own words: V8's, JavaScriptCore's and Firefox's. */
const OVERFLOW_MESSAGES = [
  'Maximum call stack size exceeded',
  'Maximum call stack size exceeded.',
  'too much recursion',
];

/** Near the end of the stack V8 fails to compile a RegExp, in words of its own. So this uses none. */
function isStackOverflow(thrown: unknown): thrown is Error {
  const message = summaryOf(thrown);
  return (
    OVERFLOW_MESSAGES.includes(message) ||
    (message.startsWith('Invalid regular expression') && message.endsWith(': Stack overflow'))
  );
}

function summaryOf(thrown: unknown): string {
  const message = read(thrown, 'message');
  if (isString(message) && message !== '') return message;
  return safely(() => String(thrown)) ?? 'an object';
}
