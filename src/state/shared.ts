/**
 * One value for all loaded copies of the library, so that its ESM and CJS builds act as one. It is
 * a hidden property, not metadata, which a polyfill that is loaded later would put out of reach.
 */
export function shared<Value>(name: string, initial: Value): Value {
  const key = Symbol.for(`rescata.${name}`);
  // This fails, and changes nothing, if another copy came first.
  Reflect.defineProperty(Reflect, key, { value: initial });
  return Reflect.get(Reflect, key) as Value;
}
