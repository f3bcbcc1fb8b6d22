import type { Method } from '../language/values.js';
import { shareMetadata } from '../state/metadata.js';

/** Gives a wrapper the `name`, `length`, properties, kind and metadata of the function it replaces. */
export function disguise(wrapper: Method, original: Method): Method {
  Reflect.setPrototypeOf(wrapper, Reflect.getPrototypeOf(original));
  shareMetadata(original, wrapper);
  return Object.defineProperties(wrapper, Object.getOwnPropertyDescriptors(original));
}

/** Compiled to ES5, a class in a static field may look just like a method, so `new` must still work. */
export function constructible(wrapper: Method, original: Method): Method {
  return function self(this: unknown, ...args: unknown[]): unknown {
    const target: unknown = new.target;
    if (target === undefined) return Reflect.apply(wrapper, this, args);
    return Reflect.construct(original, args, target === self ? original : new.target);
  };
}
