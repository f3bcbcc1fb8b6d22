/** What the loaded copies of the library have in common, so that its ESM and CJS builds act as one. */

/**
 * Stands for the private shapes that copies share: rules, registries, scopes and frames. Raise it
 * whenever one of them changes. Copies with different numbers keep apart.
 */
export const LAYOUT: number = 2;

/** One value for all the copies with this layout. */
export function shared<Value>(name: string, initial: Value): Value {
  return sharedByAllReleases(`${LAYOUT}.${name}`, initial);
}

/** One value for all copies, whatever their layout. Its name and its shape may never change. */
export function sharedByAllReleases<Value>(name: string, initial: Value): Value {
  const key = Symbol.for(`rescata.${name}`);
  // This fails, and changes nothing, if another copy came first.
  Reflect.defineProperty(Reflect, key, { value: initial });
  return Reflect.get(Reflect, key) as Value;
}
