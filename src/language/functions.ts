/** Tells kinds of function apart, in whichever realm they were made. */

import { isFunction, read } from './values.js';

function sourceOf(value: unknown): string {
  return Function.prototype.toString.call(value);
}

export function isNative(value: unknown): boolean {
  // Stryker disable next-line Regex: engines differ in their white space
  return isFunction(value) && /{\s*\[native code]\s*}\s*$/.test(sourceOf(value));
}

export function hasClassSyntax(value: unknown): boolean {
  return isFunction(value) && /^class\b/.test(sourceOf(value));
}

export function isAsync(value: unknown): boolean {
  return String(read(value, Symbol.toStringTag)).startsWith('Async');
}

export function isGenerator(value: unknown): boolean {
  return String(read(value, Symbol.toStringTag)).endsWith('GeneratorFunction');
}
