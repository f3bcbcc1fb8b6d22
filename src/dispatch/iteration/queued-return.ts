/**
 * An async generator queues `return()` behind a `next()` that it has yet to answer, so its body
 * would hear of it only after a fallback had started. Ours tell their iteration at once.
 */

import { isObject, type Method } from '../../language/values.js';
import { shared } from '../../state/shared.js';
import type { Iteration } from './iteration.js';

/** The object that it is given becomes `this`, so a subclass adds its private fields to that. */
class Extension {
  constructor(object: object) {
    return object;
  }
}

/** Hides an iteration in its generator. A WeakMap or `defineProperty` adds 40% to each call. */
const Link = shared(
  'iterationLink',
  class extends Extension {
    readonly #iteration: Iteration;

    constructor(generator: object, iteration: Iteration) {
      super(generator);
      this.#iteration = iteration;
    }

    static follow(value: unknown): Iteration | undefined {
      return isObject(value) && #iteration in value ? value.#iteration : undefined;
    }
  },
);

export function linked(generator: object, iteration: Iteration): object {
  return new Link(generator, iteration);
}

/** Makes each linked generator of this function tell its iteration of a `return()`. */
export function watchReturn(generatorFunction: (...args: never) => AsyncGenerator): void {
  // The cast: a generator function's `prototype` is that of its generators.
  const prototype = generatorFunction.prototype as Record<'return', Method>;
  const inherited = prototype.return;
  function close(this: unknown, value: unknown): unknown {
    Link.follow(this)?.noteReturn(value);
    return inherited.call(this, value);
  }
  Object.defineProperty(prototype, 'return', { value: close, writable: true, configurable: true });
}

/** If the generator is that of another scope, tells it which iteration lies around it. */
export function nestIn(outer: Iteration, generator: unknown): void {
  const inner = Link.follow(generator);
  if (inner !== undefined) inner.outer = outer;
}
