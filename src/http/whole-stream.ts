import { isCallable } from '../language/classes.js';
import { isYes } from '../rules/answers.js';
import { aPredicate, check, checkOptions, isLimit, isSignal, mustBe } from '../rules/checks.js';
import { endedEarlyError } from './stream-errors.js';
import { StreamRequest, type Open } from './stream-request.js';

/**
 * The options of `wholeStream`. `Item` is what `isFinal` is given.
 *
 * @example
 * ```ts
 * import type { WholeStreamOptions } from 'rescata/http';
 *
 * export const untilEnd: WholeStreamOptions<string> = { idle: 30_000, isFinal: (word) => word === 'end' };
 * ```
 */
export type WholeStreamOptions<Item = unknown> = {
  /**
   * The longest wait, in milliseconds, for the stream to open or for its next item. The reader's own
   * time does not count. There is no limit if left out, as a reasoning model may be silent for minutes.
   */
  readonly idle?: number | undefined;
  /** A truthy answer marks the item that completes the stream. If it ends before one, that is an error. */
  readonly isFinal?: ((item: Item) => unknown) | undefined;
  /** The caller's signal. When it aborts, the request is aborted, and the iteration throws its reason. */
  readonly signal?: AbortSignal | undefined;
};

/**
 * Gives the items of a stream, and throws if it stalls, ends early or is aborted, so that a rule can
 * act on that. `open` is called at the first `next()`, with a signal to pass on to the request.
 *
 * @example
 * ```ts
 * import { wholeStream } from 'rescata/http';
 *
 * async function* words(): AsyncGenerator<string> {
 *   yield 'half';
 * }
 *
 * try {
 *   const stream = wholeStream(words, { idle: 30_000, isFinal: (word) => word === 'end' });
 *   for await (const word of stream) console.log(word); // → half
 * } catch (error) {
 *   console.log(String(error)); // → Error: The stream ended before its final item
 * }
 * ```
 */
export function wholeStream<Item>(
  open: Open<Item>,
  options: WholeStreamOptions<Item> = {},
): AsyncGenerator<Item, void> {
  check(
    'The first argument of wholeStream()',
    open,
    mustBe('a function that opens the stream', isCallable),
  );
  return readWhole(open, checked(options));
}

function checked<Item>(options: WholeStreamOptions<Item>): WholeStreamOptions<Item> {
  checkOptions('wholeStream()', options, {
    // To many clients 0 means "no limit". Here it would fail every stream.
    idle: mustBe('a number of milliseconds above 0', (value) => isLimit(value) && value > 0),
    isFinal: aPredicate,
    signal: mustBe('an AbortSignal', isSignal),
  });
  return options;
}

async function* readWhole<Item>(
  open: Open<Item>,
  { idle = Infinity, isFinal, signal }: WholeStreamOptions<Item>,
): AsyncGenerator<Item, void> {
  const request = new StreamRequest<Item>(idle, signal);
  let isFinalSeen = false;
  let isFinished = false;
  try {
    const next = await request.open(open);
    for (let step = await next(); !step.done; step = await next()) {
      isFinalSeen ||= isYes(isFinal?.(step.value), () => '"isFinal" of wholeStream()');
      yield step.value;
    }
    if (isFinal !== undefined && !isFinalSeen) throw endedEarlyError();
    isFinished = true;
  } finally {
    if (isFinished) request.release();
    else request.abort();
  }
}
