/** Questions about objects and their prototypes, in whichever realm they were made. */

import { isNative } from './functions.js';
import {
  isFunction,
  isObject,
  isString,
  ownDescriptor,
  read,
  safely,
  type Class,
  type Method,
  type Name,
} from './values.js';

/** An object and all its prototypes, nearest first. */
export function chainOf(value: unknown): object[] {
  return isObject(value) ? [value, ...chainOf(Reflect.getPrototypeOf(value))] : [];
}

/** The first of these objects that has a property of this name as its own. */
export function findOwner(objects: readonly object[], name: Name): object | undefined {
  return objects.find((object) => Object.hasOwn(object, name));
}

/** It runs no getter, and a proxy cannot make the method up. */
export function hasMethod(value: unknown, name: Name): boolean {
  for (let link = value; isObject(link);) {
    const holder = link;
    const descriptor = ownDescriptor(holder, name);
    if (descriptor !== undefined) return isFunction(descriptor.value);
    link = safely(() => Reflect.getPrototypeOf(holder));
  }
  return false;
}

/** An object literal: nothing lies above it but, at most, its realm's `Object.prototype`. */
export function isPlainObject(value: unknown): value is Record<Name, unknown> {
  if (!isObject(value)) return false;
  const prototype = Reflect.getPrototypeOf(value);
  return prototype === null || Reflect.getPrototypeOf(prototype) === null;
}

/** `instanceof` that no value can make throw. */
export function isInstance(value: unknown, type: Class): boolean {
  // The cast admits a class whose constructor is private.
  return safely(() => value instanceof (type as Function)) ?? false;
}

/** Also knows the class of the same name in another realm, such as Jest's sandbox. */
export function isBuiltInInstance<Instance>(
  value: unknown,
  type: Class & { prototype: Instance },
): value is Instance {
  const isTwin = (prototype: object): boolean => {
    const twin = read(prototype, 'constructor');
    return read(twin, 'name') === type.name && isNative(twin);
  };
  return isInstance(value, type) || safely(() => chainOf(value).some(isTwin)) === true;
}

/** Whether a value is the expected one, or a string in which the expected RegExp finds a match. */
export function fitsValue(value: unknown, expected: unknown): boolean {
  if (!isBuiltInInstance(expected, RegExp)) return value === expected;
  // `test` would alternate on a global RegExp, as it minds `lastIndex`.
  return isString(value) && value.search(expected) !== -1;
}

/** Object literals have no class, so theirs counts as the same if they have the same members. */
export function isOfSameClass(one: object, other: object): boolean {
  if (Reflect.getPrototypeOf(one) !== Reflect.getPrototypeOf(other)) return false;
  return !isPlainObject(one) || Object.keys(one).join() === Object.keys(other).join();
}

export function invoke(object: object, name: Name, args: unknown[]): unknown {
  return Reflect.apply(Reflect.get(object, name) as Method, object, args);
}
