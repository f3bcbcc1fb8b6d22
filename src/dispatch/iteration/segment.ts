/**
 * An iteration is made of segments: one for each attempt, and perhaps one for a fallback. Each
 * stands between `yield*` and a user's generator. The call is pending until the segment has ended.
 */

import { asGenerator, type Resumable } from '../../language/generators.js';
import { isObject } from '../../language/values.js';
import type { Ending, Pending, Result } from '../ending.js';
import { inFrame, type Frame } from '../nesting/context.js';
import { closeFrame, reopenFrame } from '../nesting/frames.js';
import type { Iteration } from './iteration.js';
import { nestIn } from './queued-return.js';

export class Segment {
  readonly #generator: Resumable;
  protected hasBegun = false;

  constructor(
    protected readonly iteration: Iteration,
    given: unknown,
    frame: Frame | undefined,
  ) {
    const generator = asGenerator(given, iteration.isAsync);
    if (iteration.isAsync) nestIn(iteration, generator);
    this.#generator = frame === undefined ? generator : resumedIn(frame, generator);
  }

  /** Unlike `instanceof`, this asks nothing of a user's value, which may be a revoked proxy. */
  static is(value: unknown): value is Segment {
    return isObject(value) && #generator in value;
  }

  next(value: unknown): unknown {
    this.#countValue();
    return this.#generator.next(value);
  }

  throw(thrown: unknown): unknown {
    this.#countValue();
    return this.#generator.throw(thrown);
  }

  return(value: unknown): unknown {
    this.#countValue();
    this.iteration.noteReturn(value);
    this.iteration.close();
    return this.#generator.return(value);
  }

  /** What the generator's result means for the call. */
  settle(result: Result): Ending {
    return result;
  }

  /** `yield*` resumes a generator again only after a value, so no answer need be awaited to count. */
  #countValue(): void {
    if (this.hasBegun) this.iteration.yielded++;
    this.hasBegun = true;
  }

  [Symbol.iterator](): Iterator<unknown, unknown> {
    // The cast: the answers are those of a generator of the iteration's kind.
    return this as Iterator<unknown, unknown>;
  }
}

/**
 * A segment must not have `Symbol.asyncIterator` itself. Where esbuild compiles `async` away, its
 * `yield*` prefers that symbol even in a sync generator. An object literal here would double the
 * time of a short call.
 */
export class AsyncSegment implements AsyncIterable<unknown, unknown> {
  constructor(private readonly segment: Segment) {}

  [Symbol.asyncIterator](): AsyncIterator<unknown, unknown> {
    // The cast: in an async iteration, a segment answers with promises.
    return this.segment as AsyncIterator<unknown, unknown>;
  }
}

/** A generator that a rescuer gave. It counts as the rescuer, which ends only when this does. */
export class Fallback extends Segment {
  constructor(
    iteration: Iteration,
    generator: unknown,
    private readonly endRescue: Pending['settle'],
  ) {
    super(iteration, generator, iteration.rescuerFrame);
  }

  override next(value: unknown): unknown {
    if (this.hasBegun) return super.next(value);
    reopenFrame(this.iteration.rescuerFrame);
    const earlyReturn = this.iteration.earlyReturn();
    return earlyReturn === undefined ? super.next(value) : this.return(earlyReturn.value);
  }

  override settle(result: Result): Ending {
    closeFrame(this.iteration.rescuerFrame, !this.iteration.isAsync);
    return this.endRescue(result);
  }
}

/** A generator's body runs in the context of whoever resumes it, not in that of its call. */
function resumedIn(frame: Frame, generator: Resumable): Resumable {
  const resume = (request: keyof Resumable) => (value: unknown) =>
    inFrame(frame, () => generator[request](value));
  return { next: resume('next'), throw: resume('throw'), return: resume('return') };
}
