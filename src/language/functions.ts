/**
 * Tells kinds of function apart, in whichever realm they were made. A function may be a proxy that
 * makes up any property it is asked for, as an RPC client's are, so only descriptors are trusted.
 */

import { isFunction, isObject, isString, ownDescriptor, peek, type Method } from './values.js';

export function sourceOf(value: unknown): string {
  return Function.prototype.toString.call(value);
}

/** True of built-ins, but also of proxies and bound functions. */
export function hidesSource(value: unknown): boolean {
  // Engines differ in their white space.
  return isFunction(value) && /{\s*\[native code]\s*}\s*$/.test(sourceOf(value));
}

/** Unlike a proxy's, a built-in's source shows its name. */
export function isNative(value: unknown): boolean {
  return hidesSource(value) && sourceOf(value).includes(`function ${nameOf(value)}(`);
}

export function nameOf(value: unknown): string {
  const name = peek(value, 'name');
  return isString(name) ? name : '';
}

/** Also true of a proxy for such a class. */
export function hasClassSyntax(value: unknown): boolean {
  if (!isFunction(value) || ownDescriptor(value, 'prototype')?.writable !== false) return false;
  return sourceOf(value).startsWith('class') || (hidesSource(value) && !isNative(value));
}

/** A class or a plain `function`. Methods, arrows and generators cannot be called with `new`. */
export function isConstructor(value: Method): boolean {
  return ownDescriptor(value, 'prototype') !== undefined && !isGenerator(value);
}

/** A `function` whose prototype has methods or a parent, as that of a class compiled to ES5 may. */
export function isLoweredClass(value: Method): boolean {
  const prototype: unknown = ownDescriptor(value, 'prototype')?.value;
  if (!isConstructor(value) || !isObject(prototype)) return false;
  const parent = Reflect.getPrototypeOf(prototype);
  const hasParent = parent !== null && Reflect.getPrototypeOf(parent) !== null;
  return hasParent || Reflect.ownKeys(prototype).some((key) => key !== 'constructor');
}

export function tagOf(value: unknown): string {
  const tag = peek(value, Symbol.toStringTag);
  return isString(tag) ? tag : '';
}

export function isAsync(value: unknown): boolean {
  return tagOf(value).startsWith('Async');
}

export function isGenerator(value: unknown): boolean {
  return tagOf(value).endsWith('GeneratorFunction');
}
