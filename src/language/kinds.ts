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

/** Node writes some built-ins in JavaScript: `EventTarget`, `EventEmitter` and the streams. */
export const isBuiltIn = (type: unknown): unknown =>
  isNative(type) ||
  safely(
    () =>
      type === EventTarget ||
      type === read(process.getBuiltinModule('stream'), (type as Class).name),
  );

export const isAsync = (value: unknown): boolean =>
  /Async/.test(read(value, Symbol.toStringTag) as string);

export const isGenerator = (value: unknown): boolean =>
  /Generator/.test(read(value, Symbol.toStringTag) as string);

/** `instanceof` that never throws. With `hasTwins` it knows a class by its name in other realms. */
export const isInstance = <Instance>(
  value: unknown,
  type: Class & { prototype: Instance },
  hasTwins = true,
): value is Instance =>
  !!safely(
    () =>
      value instanceof (type as never) ||
      (hasTwins &&
        chainOf(value).some(
          ({ constructor }) => constructor.name === type.name && isNative(constructor),
        )),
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
