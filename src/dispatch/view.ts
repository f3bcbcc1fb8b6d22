import { apply, isCallable } from '../language/kinds.js';
import { isFunction, type Method, type Name } from '../language/values.js';

/**
 * Stands in for an object. Methods, getters and setters run on the object itself, so `#private`
 * state and internal slots work; a method that returns the object returns the view.
 * `forward` gives what to run in a method's place.
 */
export const viewOf = (target: object, forward: (name: Name, method: Method) => Method): object => {
  const methods = new Map<Name, readonly [original: unknown, forwarded: Method]>();
  // A proxy may not answer for a frozen method with another function, but one over a copy may.
  const isFrozen = Object.values(Object.getOwnPropertyDescriptors(target)).some(
    ({ value, writable }) => isFunction(value) && !writable,
  );
  const view: object = new Proxy(isFrozen ? { __proto__: target, ...target } : target, {
    get(_, name) {
      const value = (target as Record<Name, unknown>)[name];
      if (name === 'constructor' || !isCallable(value)) return value;
      if (methods.get(name)?.[0] !== value) {
        const method = forward(name, value);
        methods.set(name, [
          value,
          new Proxy(value, {
            apply(_method, _this, args) {
              const result: unknown = apply(method, target, args);
              return result === target ? view : result;
            },
          }),
        ]);
      }
      return methods.get(name)![1];
    },
    set: (_, name, value) => Reflect.set(target, name, value),
  });
  return view;
};
