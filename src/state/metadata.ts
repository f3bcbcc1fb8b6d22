/** Our records are metadata under `Symbol.for` keys, so that all loaded copies of the library agree. */

import 'reflect-metadata/lite';

/** Reads one of our records off an object. With a `value`, writes it first. */
export const stored = <Value>(name: string, target: object, value?: Value): Value | undefined => {
  const key = Symbol.for(`rescata.${name}`);
  if (value) Reflect.defineMetadata(key, value, target);
  return Reflect.getOwnMetadata(key, target) as Value | undefined;
};
