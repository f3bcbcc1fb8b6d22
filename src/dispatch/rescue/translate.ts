/** Builds the error that an `as` rule throws. */

import { isErrorClass } from '../../language/classes.js';
import { causesOf, holds, isError } from '../../language/errors.js';
import { isConstructor, isLoweredClass, tagOf } from '../../language/functions.js';
import { suppress } from '../../language/suppress.js';
import { isObject, isString, read, safely, type Method } from '../../language/values.js';
import { describe } from '../../rules/describe.js';
import type { Handler, RescueRule } from '../../rules/rule.js';
import { shared } from '../../state/shared.js';
import { callOf, type CallState } from '../call-state.js';
import { consult, findHandler, refusalOf } from '../handlers.js';
import { withoutWaiting, type Steps } from '../task.js';
import { snapshotOf } from './snapshot.js';
import { removeLibraryFrames, withRoomInStack } from './stack.js';

type TranslatingRule = RescueRule & { readonly as: Handler };

export function* translate(
  state: CallState,
  rule: TranslatingRule,
  error: unknown,
  thrown: unknown,
): Steps<Error> {
  const as = findHandler(state, rule, rule.as, thrown);
  const call = (): unknown => consult(state, rule, as, error, callOf(state, thrown));
  const construct = (): unknown => constructError(as, error, thrown);
  const isClass = isErrorClass(as) || isLoweredClass(as);
  const make = isClass ? construct : () => callOrConstruct(as, state.self, call, construct);
  const result = yield withoutWaiting(() => withRoomInStack(make));
  if (result.kind === 'failed') return suppress(result.thrown, thrown);
  const made = result.value;
  if (!isError(made)) {
    const shown = made === undefined ? 'undefined: it returned nothing' : describe(made);
    return refusalOf(state, `"as" of @Rescue must return an error, not ${shown}`, thrown);
  }
  // A function may unwrap an error rather than make one, and a thrown value is never written to.
  // A constructor makes one, unless it hands back the cause that it was given.
  if (isClass ? causesOf(thrown).has(made) : holds(thrown, made)) return made;
  // An error that will not be written to is thrown as it is.
  safely(() => setCause(made, thrown));
  safely(() => removeLibraryFrames(made));
  return made;
}

/**
 * A class written as a plain `function` looks like any other until it is called. Then it returns
 * nothing, and writes the error's fields on its `this`, which has to be undone.
 */
function callOrConstruct(
  as: Method,
  self: unknown,
  call: () => unknown,
  construct: () => unknown,
): unknown {
  const before = isConstructor(as) && isObject(self) ? snapshotOf(self) : undefined;
  const made = call();
  if (made !== undefined || !before?.changed().some(isFieldOfError)) return made;
  before.restore();
  const constructed = construct();
  return isError(constructed) ? constructed : undefined;
}

function isFieldOfError(key: PropertyKey): boolean {
  return key === 'name' || key === 'message';
}

const classesForClients = new WeakSet<Method>();

/** The original's message may hold a query. Only an instance shows whether a client will see it. */
function constructError(type: Method, error: unknown, cause: unknown): unknown {
  if (!classesForClients.has(type)) {
    const made: unknown = Reflect.construct(type, [messageOf(error), { cause }]);
    if (made === cause || !isForClient(made)) return made;
    classesForClients.add(type);
  }
  return Reflect.construct(type, ['The request failed', { cause }]);
}

function isForClient(error: unknown): boolean {
  const hasStatus = ['status', 'statusCode'].some((key) => typeof read(error, key) === 'number');
  return hasStatus || tagOf(error) === 'GraphQLError';
}

function messageOf(error: unknown): string | undefined {
  return [error, read(error, 'message')].find(isString);
}

const givenCauses = shared('givenCauses', new WeakMap<Error, unknown>());

/** An error that comes a second time is shared by many calls, so no one call's cause may stay on it. */
function setCause(error: Error, cause: unknown): void {
  if (givenCauses.has(error)) {
    if (error.cause === givenCauses.get(error)) Reflect.deleteProperty(error, 'cause');
    givenCauses.set(error, undefined);
  } else if (error.cause === undefined) {
    Reflect.defineProperty(error, 'cause', { value: cause, writable: true, configurable: true });
    givenCauses.set(error, cause);
  }
}
