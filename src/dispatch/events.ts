/** Tells listeners what the rules do. Like reporters, they cannot change the outcome. */

import { labelOf } from '../rules/refusal.js';
import { sharedByAllReleases } from '../state/shared.js';
import type { RuleEvent } from '../types/call.js';
import type { EventOf, EventType } from '../types/event.js';
import { callOf, type CallState } from './call-state.js';

/** The list is replaced, never changed, so that an event goes to those who listened as it began. */
export interface Audience<Listener> {
  listeners: readonly Listener[];
}

export type Listener = (event: RuleEvent) => unknown;

export interface TypedListener {
  readonly types: readonly EventType[];
  readonly hear: (event: EventOf<EventType>) => unknown;
}

/** Those who named no types. They hear a `RuleEvent`, and never any other type or field. */
export const audience = sharedByAllReleases<Audience<Listener>>('audience', { listeners: [] });

export const typedAudience = sharedByAllReleases<Audience<TypedListener>>('typedAudience', {
  listeners: [],
});

/** The observer runs at once. As this is async, one `catch` gets both its throw and its rejection. */
export async function tell(observer: () => unknown): Promise<void> {
  try {
    await observer();
  } catch (failure) {
    console.error(failure);
  }
}

/** Tells both audiences. */
export function emit(
  state: CallState,
  type: RuleEvent['type'],
  error: unknown,
  thrown: unknown,
): void {
  // A scope whose rules all skip this call has nothing to tell.
  if (state.scope.rules.length === 0) return;
  const { listeners } = audience;
  emitTyped(state, { type, error }, thrown);
  for (const listener of listeners) {
    void tell(() => listener({ type, error, call: callOf(state, thrown) }));
  }
}

type Details = { [Type in EventType]: Omit<EventOf<Type>, 'method' | 'call'> }[EventType];

export function emitTyped(state: CallState, details: Details, thrown: unknown): void {
  for (const { types, hear } of typedAudience.listeners) {
    if (!types.includes(details.type)) continue;
    void tell(() => hear({ ...details, method: methodOf(state), call: callOf(state, thrown) }));
  }
}

function methodOf({ plan, self }: CallState): string {
  return labelOf(plan.isFreestanding ? undefined : self, plan.name);
}
