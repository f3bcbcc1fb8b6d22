/** The objects that generator functions make, in whichever realm. */

import { tagOf } from './functions.js';
import { isFunction, read } from './values.js';

/** What `yield*` asks of a generator. An async one answers with promises. */
export type Resumable = Record<'next' | 'throw' | 'return', (value: unknown) => unknown>;

export function isGeneratorObject(value: unknown): boolean {
  return isIteratorTagged(value, /^(Async)?Generator$/);
}

/** A generator object, or another of the language's iterators, such as that of `map.keys()`. */
export function isUsedUpByReading(value: unknown): boolean {
  return isGeneratorObject(value) || isIteratorTagged(value, /Iterator/);
}

/** The tag alone is not enough, as a user's class may give its own name for one. */
function isIteratorTagged(value: unknown, tag: RegExp): boolean {
  return tag.test(tagOf(value)) && isFunction(read(value, 'next'));
}

/** The value if it is a generator of this kind, or else one that delegates to it. */
export function asGenerator(value: unknown, isAsync: boolean): Resumable {
  // Not through `tagOf`: this runs at every call of a generator, and a fixed key is much faster.
  const tag = (value as Partial<Record<symbol, unknown>> | undefined)?.[Symbol.toStringTag];
  if (tag === (isAsync ? 'AsyncGenerator' : 'Generator')) return value as Resumable;
  // The cast: `yield*` refuses whatever cannot be iterated.
  return (isAsync ? delegateAsync : delegate)(value as Iterable<unknown, unknown>);
}

function* delegate(iterable: Iterable<unknown, unknown>): Generator<unknown, unknown> {
  return yield* iterable;
}

// eslint-disable-next-line @typescript-eslint/require-await -- `yield*` awaits
async function* delegateAsync(
  iterable: Iterable<unknown, unknown>,
): AsyncGenerator<unknown, unknown> {
  return yield* iterable;
}
