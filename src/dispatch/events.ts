/** Tells listeners what the rules do. Like reporters, they cannot change the outcome. */

import { sharedByAllReleases } from '../state/shared.js';
import type { RuleEvent } from '../types/call.js';
import { callOf, type CallState } from './call-state.js';

export type Listener = (event: RuleEvent) => unknown;

/** The list is replaced, never changed, so that an event goes to those who listened as it began. */
export const audience = sharedByAllReleases<{ listeners: readonly Listener[] }>('audience', {
  listeners: [],
});

/** The observer runs at once; an async function makes one thing of its throw and its rejection. */
export async function tell(observer: () => unknown): Promise<void> {
  try {
    await observer();
  } catch (failure) {
    console.error(failure);
  }
}

export function emit(
  state: CallState,
  type: RuleEvent['type'],
  error: unknown,
  thrown: unknown,
): void {
  // A scope whose rules all skip this call has nothing to tell.
  if (state.scope.rules.length === 0) return;
  for (const listener of audience.listeners) {
    void tell(() => listener({ type, error, call: callOf(state, thrown) }));
  }
}
