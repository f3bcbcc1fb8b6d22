/** What the caller of a generator has had and done, over all its attempts and its fallback. */

import type { Frame } from '../nesting/context.js';

export class Iteration {
  yielded = 0;
  /** Whether the caller's `return()` has cut a segment short. One that is still queued has not. */
  isClosed = false;
  /** The frame in which a class rule's rescuer ran. Its fallback goes on in it. */
  rescuerFrame: Frame | undefined;
  /** The iteration of the next scope out, which hears of a queued `return()` before this one. */
  outer: Iteration | undefined;
  #earlyReturn: EarlyReturn | undefined;

  constructor(readonly isAsync: boolean) {}

  noteReturn(value: unknown): void {
    this.#earlyReturn ??= { value };
  }

  /** The scopes around this one may see only that it has ended, so they are marked too. */
  close(): void {
    this.isClosed = true;
    this.outer?.close();
  }

  /** The caller's `return()`, if it has called that. */
  earlyReturn(): EarlyReturn | undefined {
    return this.#earlyReturn ?? this.outer?.earlyReturn();
  }
}

interface EarlyReturn {
  readonly value: unknown;
}
