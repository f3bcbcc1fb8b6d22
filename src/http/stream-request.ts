import { isThenable } from '../language/promises.js';
import { reasonOf, watchSignal } from '../language/signals.js';
import { startTimer } from '../language/timers.js';
import { isFunction, peek, read, safely } from '../language/values.js';
import { describe } from '../rules/describe.js';
import { InvalidRuleError } from '../rules/refusal.js';
import { stalledError } from './stream-errors.js';

export type Open<Item> = (
  signal: AbortSignal,
) => AsyncIterable<Item> | PromiseLike<AsyncIterable<Item>>;

interface Source<Item> {
  readonly stream: AsyncIterable<Item>;
  readonly iterator: AsyncIterator<Item>;
}

/** One request for a stream. Each wait for it ends at a stall or an abort, whatever the client does. */
export class StreamRequest<Item> {
  readonly #controller = new AbortController();
  #source: Source<Item> | undefined;
  #stopWatching: (() => void) | undefined;
  /** Fails the wait that is under way. To race a promise that outlives the wait would keep each item. */
  #interrupt: ((reason: unknown) => void) | undefined;

  constructor(
    private readonly idle: number,
    private readonly callerSignal: AbortSignal | undefined,
  ) {
    if (callerSignal === undefined) return;
    this.#stopWatching = watchSignal(callerSignal, () => this.abort(reasonOf(callerSignal)));
  }

  /** Opens the stream, and gives a function that waits for its next item. */
  async open(open: Open<Item>): Promise<() => Promise<IteratorResult<Item>>> {
    const { signal } = this.#controller;
    const { iterator } = await this.#waitFor(async () => {
      const opening = open(signal);
      // No needless `await`: readline drops the lines that come before its iterator is taken.
      this.#source = sourceOf(isThenable(opening) ? await opening : opening);
      // The stream may open after we have left.
      if (signal.aborted) void close(this.#source);
      return this.#source;
    });
    return () => this.#waitFor(() => iterator.next());
  }

  /** Ends a request that is still under way. */
  abort(reason?: unknown): void {
    if (this.#controller.signal.aborted) return;
    this.release();
    this.#interrupt?.(reason);
    this.#controller.abort(reason);
    if (this.#source !== undefined) void close(this.#source);
  }

  /** Lets go of the caller's signal, which may outlive the request. */
  release(): void {
    this.#stopWatching?.();
    this.#stopWatching = undefined;
  }

  async #waitFor<Answer>(ask: () => PromiseLike<Answer>): Promise<Answer> {
    this.#throwIfAborted();
    const stall = (): void => this.abort(stalledError(this.idle));
    const clearTimer = this.idle === Infinity ? undefined : startIdleTimer(this.idle, stall);
    try {
      const answer = await new Promise<Answer>((resolve, reject) => {
        this.#interrupt = reject;
        Promise.resolve(ask()).then(resolve, reject);
      });
      // An aborted stream may end quietly, and an abort just after an answer has no wait to fail.
      this.#throwIfAborted();
      return answer;
    } finally {
      clearTimer?.();
    }
  }

  #throwIfAborted(): void {
    if (this.callerSignal?.aborted) throw reasonOf(this.callerSignal);
    if (this.#controller.signal.aborted) throw reasonOf(this.#controller.signal);
  }
}

/**
 * After a process has been blocked, its overdue timers run before it reads the data that waits. So
 * the last tenth of the time is a timer of its own, which starts only once the process runs again.
 */
function startIdleTimer(idle: number, callback: () => void): () => void {
  const firstPart = Math.floor(idle * 0.9);
  let clear = startTimer(firstPart, () => {
    clear = startTimer(idle - firstPart, callback);
  });
  return () => clear();
}

function sourceOf<Item>(stream: AsyncIterable<Item>): Source<Item> {
  if (isFunction(read(stream, Symbol.asyncIterator))) {
    return { stream, iterator: stream[Symbol.asyncIterator]() };
  }
  throw new InvalidRuleError(
    `The function in wholeStream() must give an async iterable, not ${describe(stream)}`,
  );
}

/** Nobody waits for this, as a stalled source answers `return()` only after its next item. */
async function close({ stream, iterator }: Source<unknown>): Promise<void> {
  try {
    dropErrorEvents(stream);
    // A readline that has closed no longer listens to its input.
    dropErrorsOfInput(peek(stream, 'input'));
    await iterator.return?.();
  } catch {
    // Its request has just been aborted, and many sources fail to close for that very reason.
  }
}

/** A Node stream tells of our abort by an `'error'` event, which ends the process if nobody listens. */
function dropErrorEvents(emitter: unknown): void {
  // Taking it off first keeps a stream from ever having two.
  setListener(emitter, 'removeListener');
  setListener(emitter, 'on');
}

/** An input that lives on, such as a socket, must tell of its later errors. An abort arrives within a turn. */
function dropErrorsOfInput(input: unknown): void {
  if (input === undefined) return;
  dropErrorEvents(input);
  startTimer(0, () => {
    if (!read(input, 'destroyed')) setListener(input, 'removeListener');
  });
}

function setListener(emitter: unknown, method: 'on' | 'removeListener'): void {
  const set = peek(emitter, method);
  if (isFunction(set)) safely(() => set.call(emitter, 'error', ignoreError));
}

function ignoreError(): void {}
