/** Finds and calls the functions that a rule was given. */

import { isPromise } from '../language/promises.js';
import { isFunction, read, type Method, type Name } from '../language/values.js';
import { describe } from '../rules/describe.js';
import { classNameOf, InvalidRuleError, located } from '../rules/refusal.js';
import type { Handler, Rule } from '../rules/rule.js';
import { shared } from '../state/shared.js';
import { inFrames, inFramesNow } from './context.js';
import { enterHandler } from './frames.js';
import type { Run } from './run.js';
import type { Action } from './task.js';

/** For each wrapper that class rules put on a class: how to get the method without them. */
export const bareMethods = shared('bareMethods', new WeakMap<Method, () => Method>());

export function withoutClassRules(method: Method): Method {
  return bareMethods.get(method)?.() ?? method;
}

/** A refusal of what only this call has shown. `cause` is the error being handled. */
export function refusalOf(run: Run, sentence: string, cause: unknown): InvalidRuleError {
  return new InvalidRuleError(located(run.self, run.plan.name, sentence), { cause });
}

export function methodNamed(self: unknown, name: Name): Method | undefined {
  const method = read(self, name);
  // Class rules skip the handlers they can see. They cannot see those of a #private method, a
  // field, or a member behind another library's wrapper.
  return isFunction(method) ? withoutClassRules(method) : undefined;
}

/** The function behind a handler. If there is none, the refusal keeps `cause`. */
export function findHandler(run: Run, rule: Rule, handler: Handler, cause: unknown): Method {
  const method = isFunction(handler) ? handler : methodNamed(run.self, handler);
  if (method !== undefined) return method;
  const lack =
    run.self === undefined
      ? 'the call has no `this` to look it up on'
      : `${classNameOf(run.self) ?? 'its receiver'} has no such method`;
  throw refusalOf(run, `@${rule.kind} names ${describe(handler)}, but ${lack}`, cause);
}

/** Calls a function that must answer at once, such as `when` or `delay`. */
export function consult(run: Run, rule: Rule, question: Method, ...args: unknown[]): unknown {
  if (!run.plan.isClassWide) return Reflect.apply(question, run.self, args);
  const stay = enterHandler(rule, run.self);
  try {
    return inFramesNow(stay.inside, () => Reflect.apply(question, run.self, args));
  } finally {
    stay.end();
  }
}

/** The call of a handler, which may be async, ready to be made. */
export function bindHandler(run: Run, rule: Rule, handler: Method, ...args: unknown[]): Action {
  const call = (): unknown => Reflect.apply(handler, run.self, args);
  return run.plan.isClassWide ? () => callInFrame(run, rule, call) : call;
}

function callInFrame(run: Run, rule: Rule, call: Action): unknown {
  const stay = enterHandler(rule, run.self, rule.kind === 'Rescue' ? run.plan.name : undefined);
  let result: unknown;
  try {
    result = inFrames(stay.inside, call);
    return result;
  } finally {
    // Listening marks a promise as handled, so a rejection that nobody awaits is passed on.
    const isAwaited = run.canWait || rule.kind === 'Rescue' || rule.kind === 'Report';
    const onRejected = (error: unknown): void => {
      stay.end();
      if (!isAwaited) throw error;
    };
    if (isPromise(result)) result.then(stay.end, onRejected);
    else stay.end();
  }
}
