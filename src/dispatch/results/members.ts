/** What it means when a caller uses a member of a thenable. */

import type { Method, Name } from '../../language/values.js';

export function isAwaiting(name: Name): boolean {
  return name === 'then' || name === 'catch' || name === 'finally';
}

export function isCancelling(name: Name): boolean {
  return name === 'cancel' || name === 'abort' || name === 'kill';
}

/** Any use but awaiting it or asking its type makes the object the caller's own. */
export function isTaking(name: Name): boolean {
  return !isAwaiting(name) && name !== 'constructor' && name !== Symbol.toStringTag;
}

export function invoke(object: object, name: Name, args: unknown[]): unknown {
  return Reflect.apply(Reflect.get(object, name) as Method, object, args);
}
