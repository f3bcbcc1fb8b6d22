import { apply, isCallable } from '../language/kinds.js';
import { isFunction, isThenable, type Method, type Name } from '../language/values.js';

/** Holds the newest attempt's result, which takes the place of the first behind a view. */
export interface Source {
  readonly result?: unknown;
}

/**
 * Stands in for an object. Methods, getters and setters run on the object itself, so `#private`
 * state and internal slots work; a method that returns the object returns the view.
 * `forward` gives what to run in a method's place.
 */
export const viewOf = (
  target: object,
  forward: (name: Name, method: Method) => Method,
  source?: Source,
): object => {
  const methods = new Map<Name, readonly [original: unknown, forwarded: Method]>();
  const self = (): object => (isThenable(source?.result) ? source.result : target);
  // A proxy may not answer for a frozen method with another function, but one over a copy may.
  const isFrozen = Object.values(Object.getOwnPropertyDescriptors(target)).some(
    ({ value, writable }) => isFunction(value) && !writable,
  );
  const view: object = new Proxy(isFrozen ? { __proto__: target, ...target } : target, {
    get(_, name) {
      const value: unknown = Reflect.get(self(), name);
      if (name === 'constructor' || !isCallable(value)) return value;
      if (methods.get(name)?.[0] !== value) {
        const method = forward(name, value);
        const forwarded = new Proxy(value, {
          apply(_method, _this, args) {
            const result: unknown = apply(method, self(), args);
            return result === self() ? view : result;
          },
        });
        methods.set(name, [value, forwarded]);
      }
      return methods.get(name)![1];
    },
    set: (_, name, value) => Reflect.set(self(), name, value),
  });
  return view;
};
