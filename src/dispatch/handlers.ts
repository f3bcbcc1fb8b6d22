/** Finds and calls the functions that a rule was given. */

import { isPromise } from '../language/promises.js';
import { isFunction, read, type Method } from '../language/values.js';
import { isYes } from '../rules/answers.js';
import { describe } from '../rules/describe.js';
import { classNameOf, InvalidRuleError, located } from '../rules/refusal.js';
import { handlerOf, type Handler, type Rule } from '../rules/rule.js';
import { shared } from '../state/shared.js';
import { callOf, type CallState } from './call-state.js';
import { inFrame } from './nesting/context.js';
import { closeFrame, openFrame } from './nesting/frames.js';

/** For each wrapper that class rules put on a class: how to get the method without them. */
export const bareMethods = shared('bareMethods', new WeakMap<Method, () => Method>());

export function withoutClassRules(method: Method): Method {
  return bareMethods.get(method)?.() ?? method;
}

/** A refusal of what only this call has shown. `cause` is the error being handled. */
export function refusalOf(state: CallState, sentence: string, cause: unknown): InvalidRuleError {
  return new InvalidRuleError(located(state.self, state.plan.name, sentence), { cause });
}

export function lookUpHandler(state: CallState, handler: Handler): Method | undefined {
  if (isFunction(handler)) return handler;
  const method = read(state.self, handler);
  // Class rules skip the handlers they can see. They cannot see those of a #private method, a
  // field, or a member behind another library's wrapper.
  return isFunction(method) ? withoutClassRules(method) : undefined;
}

export function missingHandler(state: CallState, rule: Rule, cause: unknown): InvalidRuleError {
  const lack =
    state.self === undefined
      ? 'the call has no `this` to look it up on'
      : `${classNameOf(state.self) ?? 'its receiver'} has no such method`;
  return refusalOf(state, `@${rule.kind} names ${describe(handlerOf(rule))}, but ${lack}`, cause);
}

/** The function behind a handler. If there is none, the refusal keeps `cause`. */
export function findHandler(
  state: CallState,
  rule: Rule,
  handler: Handler,
  cause: unknown,
): Method {
  const method = lookUpHandler(state, handler);
  if (method === undefined) throw missingHandler(state, rule, cause);
  return method;
}

/** A question is answered at once. A reporter's promise is watched by `tell`, and never awaited. */
type Role = 'question' | 'reporter' | 'handler';

/** Calls a function that must answer at once, such as `delay`. */
export function consult(state: CallState, rule: Rule, ask: Method, ...args: unknown[]): unknown {
  return callHandler(state, rule, ask, args, 'question');
}

/** Whether the rule's `when` or `until` says yes. A rule without it has no objection. */
export function approves<Option extends 'when' | 'until'>(
  state: CallState,
  rule: Rule & Partial<Record<Option, Method>>,
  option: Option,
  errorOrValue: unknown,
  thrown: unknown,
): boolean {
  const predicate = rule[option];
  if (predicate === undefined) return true;
  const answer = consult(state, rule, predicate, errorOrValue, callOf(state, thrown));
  return isYes(answer, () => located(state.self, state.plan.name, `"${option}" of @${rule.kind}`));
}

/** Calls a handler, which may be async. That of a class rule runs in a frame of its own. */
export function callHandler(
  state: CallState,
  rule: Rule,
  handler: Method,
  args: unknown[],
  role: Role = 'handler',
): unknown {
  if (state.plan.isClassWide) return callInFrame(state, rule, handler, args, role);
  return Reflect.apply(handler, state.self, args);
}

function callInFrame(
  state: CallState,
  rule: Rule,
  handler: Method,
  args: unknown[],
  role: Role,
): unknown {
  const { plan, self, mode } = state;
  const reach = role === 'question' ? 'untilReturn' : 'acrossAwait';
  const isRescuer = rule.kind === 'Rescue' && role === 'handler';
  const rescuedMethod = isRescuer ? plan.name : undefined;
  const frame = openFrame(self, [{ rule, during: 'handler', rescuedMethod }], [], state.frame);
  if (isRescuer && state.iteration) state.iteration.rescuerFrame = frame;
  const close = (): void => closeFrame(frame, mode === 'sync');
  let result: unknown;
  try {
    result = inFrame(frame, () => Reflect.apply(handler, self, args), reach);
    return result;
  } finally {
    // Listening marks a promise as handled, so a rejection that nobody awaits is passed on.
    const isAwaited = mode !== 'sync' || isRescuer || role === 'reporter';
    const onRejected = (error: unknown): void => {
      close();
      if (!isAwaited) throw error;
    };
    if (reach === 'acrossAwait' && isPromise(result)) result.then(close, onRejected);
    else close();
  }
}
