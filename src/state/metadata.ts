/** Loads `reflect-metadata`, and gets along with polyfills that cannot list their keys. */

import { earlierReflect } from './earlier-polyfill.js';
import 'reflect-metadata/lite';
import { shared } from './shared.js';

// `reflect-metadata` takes over from an earlier polyfill by listing its keys. Where it cannot, as
// with `@abraham/reflection`, all its functions throw. So an earlier polyfill is put back in charge.
if ('defineMetadata' in earlierReflect) {
  for (const name of Object.getOwnPropertyNames(Reflect)) {
    if (!(name in earlierReflect)) Reflect.deleteProperty(Reflect, name);
  }
  Object.defineProperties(Reflect, earlierReflect);
}

/** The functions that the first copy found. A later polyfill cannot hide what they have stored. */
export const firstPolyfill = shared('metadata', {
  getOwnMetadata: Reflect.getOwnMetadata,
  defineMetadata: Reflect.defineMetadata,
});

/** Reads through the polyfill that is now in charge, which is the one that other libraries use. */
export function readMetadata(key: string, target: object): unknown {
  return Reflect.getMetadata(key, target);
}

export function writeMetadata(key: string, target: object, value: unknown): void {
  Reflect.defineMetadata(key, value, target);
}

/** Makes the metadata of one function that of another too. */
export function shareMetadata(from: object, to: object): void {
  if (canListKeys()) {
    for (const key of Reflect.getOwnMetadataKeys(from)) {
      Reflect.defineMetadata(key, Reflect.getOwnMetadata(key, from), to);
    }
  } else {
    // `getMetadata` also looks along the prototype chain.
    Reflect.setPrototypeOf(to, from);
  }
}

const probe = {};

/** A polyfill that was loaded later may have replaced some of the functions, and not others. */
function canListKeys(): boolean {
  if (!Object.hasOwn(Reflect, 'getOwnMetadataKeys')) return false;
  const key = Symbol();
  Reflect.defineMetadata(key, undefined, probe);
  return Reflect.deleteMetadata(key, probe);
}
