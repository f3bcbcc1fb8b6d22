/**
 * Calls and attempts get rising ids as they begin. Only a call that began after an attempt can be
 * nested in it.
 */

import { shared } from '../../state/shared.js';

export interface CallIds {
  /** The id of the call's first attempt. */
  readonly callId: number;
  /** The id of its latest attempt. */
  readonly attemptId: number;
}

const ids = shared('ids', { latest: 0 });

export function nextId(): number {
  return ++ids.latest;
}
