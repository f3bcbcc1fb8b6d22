/** Applies legacy decorators, given from the top, to a method. */
export function decorate(type, name, ...decorators) {
  const descriptor = Object.getOwnPropertyDescriptor(type.prototype, name);
  Object.defineProperty(
    type.prototype,
    name,
    Reflect.decorate(decorators, type.prototype, name, descriptor),
  );
}
