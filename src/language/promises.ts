/** Tells a promise, which is under way, from a thenable that `then` may set going. */

import { chainOf } from './objects.js';
import { isFunction, isObject, read, safely } from './values.js';

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  // Not through `read`: this runs on every result, and a fixed key is much faster.
  try {
    return isObject(value) && isFunction((value as { then?: unknown }).then);
  } catch {
    return false;
  }
}

/**
 * The prototype of `Promise`, or of a promise library's class such as Bluebird's, if that is where
 * the value has its `then` from and nothing on the way overrides it.
 */
export function promisePrototypeOf(value: object): object | undefined {
  const [owner, overridden] = chainOf(value).filter((link) => Object.hasOwn(link, 'then'));
  const type = read(owner, 'constructor');
  const isPromiseClass =
    isFunction(type) && Object.hasOwn(type, 'resolve') && Object.hasOwn(type, 'all');
  return isPromiseClass && overridden === undefined ? owner : undefined;
}

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return isThenable(value) && safely(() => promisePrototypeOf(value)) !== undefined;
}
