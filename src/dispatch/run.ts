import { isObject } from '../language/values.js';
import { scopeOf, type Scope } from '../rules/scope.js';
import type { Call } from '../types/call.js';
import { Attempts } from './attempts.js';
import { inFrames } from './context.js';
import { failed, returned, type Result } from './ending.js';
import { enterCall, scopeForCall, type Stay } from './frames.js';
import type { Plan } from './plan.js';

/** One call in one scope. Calls share none of it, and users never see it. */
export interface Run {
  readonly plan: Plan;
  /** The plan's scope, less the rules that skip this call. */
  readonly scope: Scope;
  /** The `this` that the caller passed. */
  readonly receiver: unknown;
  /** The `this` of handlers. */
  readonly self: unknown;
  readonly args: unknown[];
  readonly attempts: Attempts;
  readonly stay: Stay | undefined;
  /** Whether the caller awaits the outcome, so that the steps may wait too. */
  readonly canWait: boolean;
  /** Makes another attempt. */
  readonly repeat: (run: Run) => unknown;
}

/** The run of a call whose first attempt, with this number, the wrapper has made. */
export function runAfterAttempt(
  plan: Plan,
  receiver: unknown,
  number: number,
  ...args: unknown[]
): Run {
  return runOf(plan, receiver, args, new Attempts(1, number));
}

/** The run of a call that has yet to begin. */
export function runBeforeAttempt(plan: Plan, receiver: unknown, args: unknown[]): Run {
  const run = runOf(plan, receiver, args, new Attempts());
  if (!plan.isClassWide) return run;
  return restart(run, scopeForCall(run.scope, run.self, plan.name));
}

/** A new run of the same call: another execution of its query, or subscription to its stream. */
export function restart(run: Run, scope: Scope): Run {
  const stay = run.plan.isClassWide ? enterCall(scope.rules, run.self) : undefined;
  return { ...run, scope, stay, attempts: new Attempts() };
}

/** The same run, from the moment that its caller waits for it. */
export function waiting(run: Run, repeat: Run['repeat'] = callBody): Run {
  return { ...run, canWait: true, repeat };
}

export function callBody(run: Run): unknown {
  return Reflect.apply(run.plan.body(), run.receiver, run.args);
}

/** Runs an action as a part of the call, so that what it calls counts as nested. */
export function within<Answer>(run: Run, action: () => Answer): Answer {
  return run.stay === undefined ? action() : inFrames(run.stay.inside, action);
}

export function attemptWithin(run: Run): Result {
  try {
    return returned(within(run, () => callBody(run)));
  } catch (thrown) {
    return failed(thrown);
  }
}

/** A fresh snapshot each time: a handler may keep it while the run goes on. */
export function callOf(run: Run, thrown: unknown): Call {
  const { self, args } = run;
  return { self, name: run.plan.name, args, attempts: run.attempts.count, thrown };
}

/** A subclass that calls a bound static function is still its receiver. */
export function selfOf({ boundTo }: Plan, receiver: unknown): unknown {
  if (boundTo === undefined) return receiver;
  const inherits = isObject(receiver) && Object.prototype.isPrototypeOf.call(boundTo, receiver);
  return inherits ? receiver : boundTo;
}

function runOf(plan: Plan, receiver: unknown, args: unknown[], attempts: Attempts): Run {
  const self = selfOf(plan, receiver);
  const scope = plan.standsAside?.(self) ? scopeOf(plan.scope.level, []) : plan.scope;
  return {
    plan,
    scope,
    receiver,
    self,
    args,
    attempts,
    stay: undefined,
    canWait: false,
    repeat: callBody,
  };
}
