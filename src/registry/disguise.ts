import { getPrototypeOf } from '../language/kinds.js';
import type { Method } from '../language/values.js';
import { copyMetadata } from '../state/metadata.js';

/** Gives a wrapper the `name`, `length`, properties, kind and metadata of the function it replaces. */
export const disguise = (wrapper: Method, model: Method): Method => {
  copyMetadata(model, wrapper);
  Reflect.setPrototypeOf(wrapper, getPrototypeOf(model));
  return Object.defineProperties(wrapper, Object.getOwnPropertyDescriptors(model));
};
