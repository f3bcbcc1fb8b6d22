/**
 * The objects that generator functions make. They are known by their members, as one that a compiler
 * has lowered has no tag. Only members that are really there count: a proxy may make up any other.
 */

import { tagOf } from './functions.js';
import { isFunction, peek, type Name } from './values.js';

/** What `yield*` asks of a generator. An async one answers with promises. */
export type Resumable = Record<'next' | 'throw' | 'return', (value: unknown) => unknown>;

export function isGeneratorObject(value: unknown): value is Resumable {
  return isClosableIterator(value) && hasMethod(value, 'throw');
}

export function isAsyncIterable(value: unknown): boolean {
  return hasMethod(value, Symbol.asyncIterator);
}

/** An iterator. Those of the language, such as that of `map.keys()`, have a tag but no `return`. */
export function isUsedUpByReading(value: unknown): boolean {
  return isClosableIterator(value) || (hasMethod(value, 'next') && /Iterator/.test(tagOf(value)));
}

/** `next` is not enough: Express's request can be iterated, and has a `next` of another kind. */
function isClosableIterator(value: unknown): boolean {
  const isIterable = isAsyncIterable(value) || hasMethod(value, Symbol.iterator);
  return isIterable && hasMethod(value, 'next') && hasMethod(value, 'return');
}

function hasMethod(value: unknown, name: Name): boolean {
  return isFunction(peek(value, name));
}

/** The value if it is a generator of this kind, or else one that delegates to it. */
export function asGenerator(value: unknown, isAsync: boolean): Resumable {
  // This runs at every call of a generator, and to read a fixed key is much faster than `peek`.
  const tag = (value as Partial<Record<symbol, unknown>> | undefined)?.[Symbol.toStringTag];
  if (tag === (isAsync ? 'AsyncGenerator' : 'Generator')) return value as Resumable;
  if (isGeneratorObject(value) && isAsyncIterable(value) === isAsync) return value;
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
