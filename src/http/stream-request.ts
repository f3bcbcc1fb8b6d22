import { reasonOf, watchSignal } from '../language/signals.js';
import { startTimer } from '../language/timers.js';
import { isFunction, read } from '../language/values.js';
import { describe } from '../rules/describe.js';
import { InvalidRuleError } from '../rules/refusal.js';
import { stalledError } from './stream-errors.js';

export type Open<Item> = (
  signal: AbortSignal,
) => AsyncIterable<Item> | PromiseLike<AsyncIterable<Item>>;

/** One request for a stream. Each wait for it ends at a stall or an abort, whatever the client does. */
export class StreamRequest<Item> {
  readonly #controller = new AbortController();
  #source: AsyncIterator<Item> | undefined;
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
    const source = await this.#waitFor(async () => {
      this.#source = iteratorOf(await open(signal));
      // A client that ignores the signal may open the stream after we have left.
      if (signal.aborted) void close(this.#source);
      return this.#source;
    });
    return () => this.#waitFor(() => source.next());
  }

  /** Ends a request that is still under way. */
  abort(reason?: unknown): void {
    if (this.#controller.signal.aborted) return;
    this.release();
    this.#interrupt?.(reason);
    this.#controller.abort(reason);
    void close(this.#source);
  }

  /** Lets go of the caller's signal, which may outlive the request. */
  release(): void {
    this.#stopWatching?.();
    this.#stopWatching = undefined;
  }

  async #waitFor<Answer>(ask: () => PromiseLike<Answer>): Promise<Answer> {
    this.#throwIfCallerLeft();
    const stall = (): void => this.abort(stalledError(this.idle));
    const clearTimer = this.idle === Infinity ? undefined : startTimer(this.idle, stall);
    try {
      const answer = await new Promise<Answer>((resolve, reject) => {
        this.#interrupt = reject;
        Promise.resolve(ask()).then(resolve, reject);
      });
      // An SDK that has the caller's signal too may end its stream quietly.
      this.#throwIfCallerLeft();
      return answer;
    } finally {
      clearTimer?.();
    }
  }

  #throwIfCallerLeft(): void {
    if (this.callerSignal?.aborted) throw reasonOf(this.callerSignal);
  }
}

function iteratorOf<Item>(opened: AsyncIterable<Item>): AsyncIterator<Item> {
  if (isFunction(read(opened, Symbol.asyncIterator))) return opened[Symbol.asyncIterator]();
  throw new InvalidRuleError(
    `The function in wholeStream() must give an async iterable, not ${describe(opened)}`,
  );
}

/** Nobody waits for this, as a stalled source answers `return()` only after its next item. */
async function close(source: AsyncIterator<unknown> | undefined): Promise<void> {
  try {
    await source?.return?.();
  } catch {
    // Its request has just been aborted, and many sources fail to close for that very reason.
  }
}
