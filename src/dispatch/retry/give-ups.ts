/**
 * Remembers on what a scope's Retry rule has given up, so that the scopes around it do not retry the
 * same call. A scope cannot see another's call, so it goes by the method, the receiver and the ids.
 */

import { isFunction, isObject } from '../../language/values.js';
import { shared } from '../../state/shared.js';
import { objectBehind } from '../../views/view.js';
import type { CallState } from '../call-state.js';
import type { Plan } from '../plan.js';

interface GiveUp {
  readonly callId: number;
  readonly plan: Plan;
}

/** Those of one method, by the error or the result that came of each. */
interface GiveUps {
  readonly objects: WeakMap<object, GiveUp>;
  /** A primitive cannot be held weakly, so only the last is kept. */
  primitives?: Map<unknown, GiveUp>;
}

const byOwner = shared('giveUps', new WeakMap<object, Map<Plan['subject'], GiveUps>>());

function ownerOf({ plan: { subject }, self }: CallState): object {
  if (isFunction(subject)) return subject;
  // The map itself stands for the missing receiver of a detached method.
  return isObject(self) ? objectBehind(self) : byOwner;
}

/** The give-up of this call's own scope, or of one that was entered during its latest attempt. */
function find(state: CallState, outcome: unknown): GiveUp | undefined {
  const known = byOwner.get(ownerOf(state))?.get(state.plan.subject);
  const giveUp = isObject(outcome) ? known?.objects.get(outcome) : known?.primitives?.get(outcome);
  const { callId, attemptId } = state.attempts;
  return giveUp && (giveUp.callId === callId || giveUp.callId > attemptId) ? giveUp : undefined;
}

function record(state: CallState, outcome: unknown, giveUp: GiveUp): void {
  const owner = ownerOf(state);
  const methods = byOwner.get(owner) ?? new Map<Plan['subject'], GiveUps>();
  const known: GiveUps = methods.get(state.plan.subject) ?? { objects: new WeakMap() };
  byOwner.set(owner, methods.set(state.plan.subject, known));
  if (isObject(outcome)) known.objects.set(outcome, giveUp);
  else known.primitives = new Map([[outcome, giveUp]]);
}

/** `outcome` is the error that goes on, or the result that `until` has turned down. */
export function noteGiveUp(state: CallState, outcome: unknown): void {
  record(
    state,
    outcome,
    find(state, outcome) ?? { callId: state.attempts.callId, plan: state.plan },
  );
}

/** What the rules make of an error that was given up on, as `as` does, is not retried either. */
export function passOnGiveUp(state: CallState, thrown: unknown, outcome: unknown): void {
  const giveUp = find(state, thrown);
  if (giveUp !== undefined) record(state, outcome, giveUp);
}

/** If the plan is the same, the method has called itself, and that was another call. */
export function hasNearerScopeGivenUp(state: CallState, outcome: unknown): boolean {
  return (find(state, outcome)?.plan ?? state.plan) !== state.plan;
}
