/** Tells listeners what the rules do. Like reporters, they cannot change the outcome. */

import { labelOf } from '../rules/refusal.js';
import { shared } from '../state/shared.js';
import type { EventOf, EventType } from '../types/event.js';
import { callOf, type CallState } from './call-state.js';

export interface Listener {
  readonly types: readonly EventType[];
  readonly hear: (event: EventOf<EventType>) => unknown;
}

/** The list is replaced, never changed, so that an event goes to those who listened as it began. */
export const audience = shared<{ listeners: readonly Listener[] }>('audience', { listeners: [] });

/** The observer runs at once. As this is async, one `catch` gets both its throw and its rejection. */
export async function tell(observer: () => unknown): Promise<void> {
  try {
    await observer();
  } catch (failure) {
    console.error(failure);
  }
}

type Details = { [Type in EventType]: Omit<EventOf<Type>, 'method' | 'call'> }[EventType];

export function emit(state: CallState, details: Details, thrown: unknown): void {
  // A scope whose rules all skip this call has nothing to tell.
  if (state.scope.rules.length === 0) return;
  for (const { types, hear } of audience.listeners) {
    if (!types.includes(details.type)) continue;
    void tell(() => hear({ ...details, method: methodOf(state), call: callOf(state, thrown) }));
  }
}

function methodOf({ plan, self }: CallState): string {
  return labelOf(plan.isFreestanding ? undefined : self, plan.name);
}
