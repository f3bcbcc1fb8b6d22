import { getPrototypeOf } from '../language/kinds.js';
import type { Method } from '../language/values.js';

/** Gives a wrapper the `name`, `length`, properties, kind and metadata of the function it replaces. */
export const disguise = (wrapper: Method, model: Method): Method => {
  for (const key of Reflect.getOwnMetadataKeys(model)) {
    Reflect.defineMetadata(key, Reflect.getOwnMetadata(key, model), wrapper);
  }
  Reflect.setPrototypeOf(wrapper, getPrototypeOf(model));
  return Object.defineProperties(wrapper, Object.getOwnPropertyDescriptors(model));
};
