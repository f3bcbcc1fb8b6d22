/** What counts as an error, and what lies under one. */

import { isBuiltInInstance, isPlainObject } from './objects.js';
import { isObject, isString, ownDescriptor, read, safely } from './values.js';

export function isError(value: unknown): value is Error {
  return (
    isBuiltInInstance(value, Error) ||
    (isString(read(value, 'name')) && isString(read(value, 'message')))
  );
}

/** A thrown value and all that lies under it, outermost first, each once. */
export function causesOf(thrown: unknown): Set<unknown> {
  const causes = new Set([thrown]);
  // A Set's iterator visits what is added on the way, so this is a queue that ignores cycles.
  for (const outer of causes) {
    const cause = read(outer, 'cause');
    if (cause !== undefined && cause !== null) causes.add(cause);
    if (isBuiltInInstance(outer, AggregateError)) {
      safely(() => outer.errors.forEach((inner) => causes.add(inner)));
    }
  }
  return causes;
}

/** An error may hold a whole response, which is not worth searching to its end. */
const MOST_SEARCHED = 1000;

/** Whether an error is the thrown value, a cause of it, or in a property of theirs at any depth. */
export function holds(thrown: unknown, error: Error): boolean {
  const held = causesOf(thrown);
  for (const outer of held) {
    if (held.size > MOST_SEARCHED) break;
    if (isObject(outer)) safely(() => leadsIn(outer, error).forEach((inner) => held.add(inner)));
  }
  return held.has(error);
}

/** The values in an object that may be the error, or hold it. */
function leadsIn(object: object, error: Error): unknown[] {
  // To list a million keys takes a second. `includes` takes a millisecond.
  if (Array.isArray(object) && object.length > MOST_SEARCHED) {
    return object.includes(error) ? [error] : [];
  }
  return Reflect.ownKeys(object)
    .map((key): unknown => ownDescriptor(object, key)?.value)
    .filter((value) =>
      safely(() => Array.isArray(value) || isPlainObject(value) || isError(value)),
    );
}

/** Stands for a cancellation that came with no error of its own. */
export function abortError(): Error {
  return Object.assign(new Error('The call was aborted'), { name: 'AbortError' });
}
