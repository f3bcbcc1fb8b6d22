/** Tells kinds of function and object apart, in whichever realm they were made. */

import { isFunction, isObject, isString, read, safely, type Method, type Name } from './values.js';

declare const process: { getBuiltinModule(name: string): unknown };

export interface Class {
  readonly name: string;
  readonly prototype: object;
}

export const { apply, defineProperty, getOwnPropertyDescriptor, getPrototypeOf, ownKeys } = Reflect;

/** An object and all its prototypes, nearest first. */
export const chainOf = (value: unknown): object[] =>
  isObject(value) ? [value, ...chainOf(getPrototypeOf(value))] : [];

const sourceOf = (value: unknown): string =>
  isFunction(value) ? Function.toString.call(value) : '';

export const isNative = (value: unknown): boolean =>
  /^[^{]*{\s*\[native code]/.test(sourceOf(value));

export const hasClassSyntax = (value: unknown): boolean => /^class\b/.test(sourceOf(value));

/** Node writes some built-ins in JavaScript: globals like `EventTarget`, emitters and streams. */
export const isBuiltIn = (type: unknown): unknown =>
  isNative(type) ||
  safely(() => {
    const { name } = type as Class;
    const isGlobal = read(globalThis, name) === type && !Object.keys(globalThis).includes(name);
    return isGlobal || read(process.getBuiltinModule('stream'), name) === type;
  });

export const isAsync = (value: unknown): boolean =>
  /Async/.test(read(value, Symbol.toStringTag) as string);

export const isGenerator = (value: unknown): boolean =>
  /Generator/.test(read(value, Symbol.toStringTag) as string);

/** `instanceof` that also knows a built-in class's twins in other realms, by their name. */
export const isInstance = <Instance>(
  value: unknown,
  type: Class & { prototype: Instance },
): value is Instance =>
  !!safely(
    () =>
      value instanceof (type as never) ||
      chainOf(value).some(
        ({ constructor }) =>
          constructor.name === type.name && isNative(constructor) && isNative(type),
      ),
  );

export const isPlainObject = (value: unknown): value is Record<Name, unknown> =>
  isObject(value) && chainOf(value).length < 3;

export const isError = (value: unknown): value is Error =>
  isInstance(value, Error) || (isString(read(value, 'name')) && isString(read(value, 'message')));

/** A class with its own `Symbol.hasInstance` counts: zod's errors are known only that way. */
export const isErrorClass = (value: unknown): boolean =>
  isFunction(value) && (isError(value.prototype) || !isNative(value[Symbol.hasInstance]));

/** A function meant to be called, which a class is not. */
export const isCallable = (value: unknown): value is Method =>
  isFunction(value) && !hasClassSyntax(value) && !isErrorClass(value);

/** `search` ignores the `lastIndex` that makes `test` alternate on a global RegExp. */
export const fitsValue = (value: unknown, expected: unknown): boolean =>
  isInstance(expected, RegExp)
    ? isString(value) && value.search(expected) >= 0
    : value === expected;
