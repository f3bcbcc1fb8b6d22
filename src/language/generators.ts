/**
 * The objects that generator functions make. They are known by their members, as one that a compiler
 * has lowered has no tag. Only members that are really there count: a proxy may make up any other.
 */

import { hasMethod } from './objects.js';

/** What `yield*` asks of a generator. An async one answers with promises. */
export type Resumable = Record<'next' | 'throw' | 'return', (value: unknown) => unknown>;

export function isGeneratorObject(value: unknown): value is Resumable {
  const isIterable = isAsyncIterable(value) || hasMethod(value, Symbol.iterator);
  return isIterable && ['next', 'throw', 'return'].every((name) => hasMethod(value, name));
}

export function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return hasMethod(value, Symbol.asyncIterator);
}

/** The value if it is a generator of this kind, or else one that delegates to it. */
export function asGenerator(value: unknown, isAsync: boolean): Resumable {
  // This runs at every call of a generator, and to read a fixed key is much faster than `hasMethod`.
  const tag = (value as Partial<Record<symbol, unknown>> | undefined)?.[Symbol.toStringTag];
  if (tag === (isAsync ? 'AsyncGenerator' : 'Generator')) return value as Resumable;
  if (isGeneratorObject(value) && isAsyncIterable(value) === isAsync) return value;
  // The cast: `yield*` refuses whatever cannot be iterated.
  return (isAsync ? delegateAsync : delegate)(value as Iterable<unknown, unknown>);
}

/** Unlike `yield*`, a loop closes a stream that has no `throw`, and lets the error go on. */
export async function* itemsOf(stream: AsyncIterable<unknown>): AsyncGenerator<unknown, void> {
  for await (const item of stream) yield item;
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
