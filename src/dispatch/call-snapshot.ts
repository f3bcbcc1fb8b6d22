import type { Name } from '../language/values.js';
import type { EnsureCall, Outcome } from '../types/call.js';

/**
 * What a handler is told of a call. The receiver and the arguments may hold secrets, so they are
 * accessors of the prototype, which no logger prints and no spread copies. To make them own
 * properties that are not enumerable would add 600 ns to a call.
 *
 * A test tool may clone a call and write to the clone, which has no private fields.
 */
export class CallSnapshot implements Partial<EnsureCall> {
  #self: unknown;
  #args: unknown[];
  declare yielded?: number;
  declare outcome?: Outcome;
  declare closed?: boolean;

  constructor(
    self: unknown,
    args: unknown[],
    readonly name: Name,
    readonly attempts: number,
    readonly thrown: unknown,
  ) {
    this.#self = self;
    this.#args = args;
  }

  get self(): unknown {
    return #self in this ? this.#self : undefined;
  }

  set self(self: unknown) {
    if (#self in this) this.#self = self;
  }

  get args(): unknown[] {
    return #args in this ? this.#args : [];
  }

  set args(args: unknown[]) {
    if (#args in this) this.#args = args;
  }
}
