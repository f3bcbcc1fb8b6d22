/** The wait of an async call whose rule has no `delay`. */

import { backoff } from '../../rules/backoff.js';
import { callOf, type CallState } from '../call-state.js';
import type { Budget } from './attempts.js';

/** Milliseconds. A timer may be this late, which would spend a shorter limit. */
const SHORTEST_TIMER = 5;

/** The waits take at most half of the time that `within` leaves, so that it costs no attempt. */
export function defaultDelay(state: CallState, used: Budget): number | undefined {
  const share = (used.deadline - state.attempts.now()) / (used.limit - used.failures) / 2;
  if (share < SHORTEST_TIMER) return undefined;
  const max = Math.min(1000, share);
  return backoff({ max })(undefined, callOf(state, undefined), used.failures);
}
