/** What the caller of a generator has had and done, over all its attempts and its fallback. */

import { read } from '../../../language/values.js';
import type { Frame } from '../../nesting/context.js';

export class Iteration {
  yielded = 0;
  /** The frame in which a class rule's rescuer ran. Its fallback goes on in it. */
  rescuerFrame: Frame | undefined;
  /** The iteration of the next scope out, which hears of a queued `return()` before this one. */
  outer: Iteration | undefined;
  #earlyReturn: EarlyReturn | undefined;

  constructor(readonly isAsync: boolean) {}

  noteReturn(value: unknown): void {
    this.#earlyReturn ??= { value };
  }

  /** The caller's `return()`, if it has called that. */
  earlyReturn(): EarlyReturn | undefined {
    return this.#earlyReturn ?? this.outer?.earlyReturn();
  }
}

interface EarlyReturn {
  readonly value: unknown;
}

/**
 * An async generator queues `return()` behind a `next()` that it has yet to answer, so its body
 * would hear of it only after a fallback had started.
 */
export function watchReturn(generator: AsyncGenerator, iteration: Iteration): AsyncGenerator {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- it is called with its `this`
  const native = generator.return;
  function close(this: AsyncGenerator, value: unknown): unknown {
    iteration.noteReturn(value);
    return native.call(this, value);
  }
  close['~iteration'] = iteration;
  const descriptor = { value: close, writable: true, configurable: true };
  return Object.defineProperty(generator, 'return', descriptor);
}

/** If the generator is that of another scope, tells it which iteration lies around it. */
export function nestIn(outer: Iteration, generator: unknown): void {
  // The cast: only `watchReturn` writes this key.
  const inner = read(read(generator, 'return'), '~iteration') as Iteration | undefined;
  if (inner !== undefined) inner.outer = outer;
}
