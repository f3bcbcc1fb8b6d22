/** What is used up by reading: the streams of Node and of the web, bodies, and iterators. */

import { hasMethod } from './objects.js';
import { read } from './values.js';

/** Whether a stream has been used since the test was made. */
export type SpentTest = () => boolean;

/** A stream, which comes with a test unless it is none of the call's business. */
export interface FoundStream {
  readonly isSpent?: SpentTest;
}

interface NodeStream {
  readonly readable?: boolean;
  readonly destroyed?: boolean;
  readonly readableDidRead?: boolean;
  readonly readableFlowing?: boolean | null;
  /** `form-data` has only this to show that it was sent. */
  readonly _released?: boolean;
  readonly fd?: number;
  listenerCount(event: string): number;
}

/** Each `in` is there for speed: it spares nearly every object the search for a method. */
export function asStream(value: object): FoundStream | undefined {
  // This comes first, as Express's request can be iterated and has a `next` of another kind.
  if (isNodeStream(value)) return watchNodeStream(value);
  if ('getReader' in value && hasMethod(value, 'getReader')) return watchWebStream(value);
  if ('bodyUsed' in value && hasMethod(value, 'arrayBuffer')) return watchBody(value);
  return 'next' in value && isIterator(value) ? { isSpent: () => true } : undefined;
}

function isNodeStream(value: object): value is NodeStream {
  return 'pipe' in value && hasMethod(value, 'pipe') && hasMethod(value, 'listenerCount');
}

function isIterator(value: object): boolean {
  const isIterable = hasMethod(value, Symbol.iterator) || hasMethod(value, Symbol.asyncIterator);
  return isIterable && hasMethod(value, 'next');
}

/** winston's logger is a Node stream. Whether it flows does not tell, as it pauses under load. */
export function isLogger(value: object): boolean {
  return hasMethod(value, 'log') && hasMethod(value, 'child');
}

function watchNodeStream(stream: NodeStream): FoundStream {
  // Whoever reads a connection goes on with that, whatever the call does.
  const isConnection = hasMethod(stream, 'setNoDelay') || stream.fd === 0;
  if (isOver(stream) || isLogger(stream) || (isConnection && hasBeenRead(stream))) return {};
  const readers = readersOf(stream);
  return {
    isSpent: () =>
      isOver(stream) || Boolean(stream.readableDidRead) || readersOf(stream) !== readers,
  };
}

function isOver({ readable, destroyed, _released }: NodeStream): boolean {
  return Boolean(!readable || destroyed || _released);
}

function hasBeenRead(stream: NodeStream): boolean {
  return Boolean(stream.readableDidRead) || typeof stream.readableFlowing === 'boolean';
}

/** A reader that still waits would take the data that the next attempt needs. */
function readersOf(stream: NodeStream): string {
  return [
    stream.readableFlowing,
    stream.listenerCount('data'),
    stream.listenerCount('readable'),
  ].join();
}

function watchWebStream(stream: object): FoundStream {
  const isClosed = read(stream, Symbol.for('nodejs.stream.readable')) === false;
  if (isClosed || read(stream, 'locked')) return {};
  return { isSpent: () => Boolean(read(stream, 'locked')) || isDisturbed(stream) };
}

/** The standard shows this only by refusing to make a body of the stream. */
function isDisturbed(stream: object): boolean {
  const mark = read(stream, Symbol.for('nodejs.stream.disturbed'));
  if (typeof mark === 'boolean') return mark;
  // Bun 1.3 may use the stream up to make that body.
  if ('Bun' in globalThis) return true;
  try {
    new Response(stream as ReadableStream);
    return false;
  } catch {
    return true;
  }
}

/** `body` is read only after a failure, as that makes some runtimes turn the body into a stream. */
function watchBody(message: object): FoundStream {
  if (read(message, 'bodyUsed')) return {};
  function isSpent(): boolean {
    if (read(message, 'bodyUsed')) return true;
    const body = Object(read(message, 'body')) as object;
    // node-fetch's body is a Node stream.
    return isNodeStream(body) ? hasBeenRead(body) : Boolean(read(body, 'locked'));
  }
  return { isSpent };
}
