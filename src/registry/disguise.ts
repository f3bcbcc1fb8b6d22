import type { Method } from '../language/values.js';
import { shareMetadata } from '../state/metadata.js';

/** Gives a wrapper the `name`, `length`, properties, kind and metadata of the function it replaces. */
export function disguise(wrapper: Method, original: Method): Method {
  Reflect.setPrototypeOf(wrapper, Reflect.getPrototypeOf(original));
  shareMetadata(original, wrapper);
  return Object.defineProperties(wrapper, Object.getOwnPropertyDescriptors(original));
}
