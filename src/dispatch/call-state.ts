import { isThenable } from '../language/promises.js';
import { isObject } from '../language/values.js';
import { narrow, scopeOf, type Scope } from '../rules/scope.js';
import { CallSnapshot } from './call-snapshot.js';
import { failed, pending, returned, type Ending, type Result } from './ending.js';
import type { Iteration } from './iteration/iteration.js';
import { Segment } from './iteration/segment.js';
import { inFrame, type Frame } from './nesting/context.js';
import { marksAround, openFrame } from './nesting/frames.js';
import { bearsOn, coverageOf, type Mark, type Marks } from './nesting/marks.js';
import type { Plan } from './plan.js';
import { Attempts } from './retry/attempts.js';
import { watchStreams } from './retry/stream-arguments.js';

/** What the steps may wait for: nothing, promises, or promises and Observables. */
export type Mode = 'sync' | 'async' | 'observable';

/** One call in one scope. Calls share none of it, and users never see it. */
export interface CallState {
  readonly plan: Plan;
  /** The plan's scope, less the rules that skip this call. */
  readonly scope: Scope;
  /** The `this` that the caller passed. */
  readonly receiver: unknown;
  /** The `this` of handlers. */
  readonly self: unknown;
  readonly args: unknown[];
  readonly attempts: Attempts;
  /** Only the call of a generator has one. */
  readonly iteration: Iteration | undefined;
  readonly frame: Frame | undefined;
  /** Every call is sync until its wrapper has returned. */
  readonly mode: Mode;
}

/** Makes another attempt. It is given the result of the one before. */
export type Repeat = (state: CallState, previous: Result) => unknown;

/** The state of a call whose first attempt, with this id, the wrapper has made. */
export function stateAfterAttempt(
  plan: Plan,
  receiver: unknown,
  callId: number,
  args: unknown[],
): CallState {
  return stateOf(plan, receiver, args, new Attempts(1, callId));
}

/** The state of a call that has yet to begin. */
export function stateBeforeAttempt(
  plan: Plan,
  receiver: unknown,
  args: unknown[],
  iteration?: Iteration,
): CallState {
  const state = stateOf(plan, receiver, args, new Attempts(), iteration);
  if (state.scope.hasRetries) state.attempts.streams = watchStreams(args);
  const around = marksFor(state);
  // A nested call has a frame too, so that what it calls stays nested if it outlives its caller.
  if (around.length === 0 && !(plan.isClassWide && state.scope.hasOutermost)) return state;
  const scope = narrow(state.scope, (rule) => coverageOf(around, rule, plan.name) === 'covered');
  return continued(state, 'sync', scope, openCallFrame(state, scope));
}

/** The state with which a call goes on. Written out: a spread adds a tenth to an async success. */
export function continued(
  from: CallState,
  mode: Mode,
  scope: Scope = from.scope,
  frame: Frame | undefined = from.frame,
): CallState {
  const { plan, receiver, self, args, attempts, iteration } = from;
  return { plan, scope, receiver, self, args, attempts, iteration, frame, mode };
}

/** A new start of the same call: another execution of its query, or another subscription. */
export function restart(first: CallState, scope: Scope, mode: Mode): CallState {
  const frame = first.frame || marksFor(first).length > 0 ? openCallFrame(first, scope) : undefined;
  const fresh = stateOf(first.plan, first.receiver, first.args, new Attempts());
  fresh.attempts.streams = first.attempts.streams;
  return continued(fresh, mode, scope, frame);
}

/** The marks around a call, if any of them may turn off one of its rules. */
function marksFor({ plan, self }: CallState): Marks {
  const around = plan.isClassWide ? marksAround(self) : [];
  return around.some((mark) => bearsOn(mark, plan.scope.rules)) ? around : [];
}

function openCallFrame({ plan, self, frame: earlier }: CallState, scope: Scope): Frame {
  const marks = earlier?.marks ?? scope.rules.map((rule): Mark => ({ rule, during: 'call' }));
  return openFrame(self, marks, plan.scope.rules);
}

export function callBody(state: CallState): unknown {
  return Reflect.apply(state.plan.body(), state.receiver, state.args);
}

/** Runs an action as a part of the call, so that what it calls counts as nested. */
export function asPartOfCall<Answer>(state: CallState, action: () => Answer): Answer {
  return state.frame === undefined ? action() : inFrame(state.frame, action);
}

export function attemptOnce(state: CallState): Result {
  try {
    return returned(asPartOfCall(state, () => callBody(state)));
  } catch (thrown) {
    return failed(thrown);
  }
}

/** A call is pending until its generator ends, or the thenable or Observable that a sync attempt returns. */
export function endingOfAttempt(state: CallState, result: Result): Ending {
  if (result.kind === 'failed') return result;
  if (state.iteration) return pending(new Segment(state.iteration, result.value, state.frame));
  if (state.mode !== 'sync') return result;
  const endsLater = isThenable(result.value) || state.scope.observables?.follows(result.value);
  return endsLater ? pending(result.value) : result;
}

/** A fresh snapshot each time: a handler may keep it while the call goes on. */
export function callOf(state: CallState, thrown: unknown): CallSnapshot {
  const { self, args, plan, attempts, iteration } = state;
  const call = new CallSnapshot(self, args, plan.name, attempts.count, thrown);
  if (iteration) call.yielded = iteration.yielded;
  return call;
}

/** A subclass that calls a bound static function is still its receiver. */
function selfOf({ boundTo }: Plan, receiver: unknown): unknown {
  if (boundTo === undefined) return receiver;
  const inherits = isObject(receiver) && Object.prototype.isPrototypeOf.call(boundTo, receiver);
  return inherits ? receiver : boundTo;
}

function stateOf(
  plan: Plan,
  receiver: unknown,
  args: unknown[],
  attempts: Attempts,
  iteration?: Iteration,
): CallState {
  const self = selfOf(plan, receiver);
  const scope = plan.standsAside?.(self) ? scopeOf([]) : plan.scope;
  return { plan, scope, receiver, self, args, attempts, iteration, frame: undefined, mode: 'sync' };
}
