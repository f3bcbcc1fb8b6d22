/**
 * Remembers which errors a reporter has heard of, or a class's Retry rule has given up on, so that
 * the calls around that one do not repeat it. Calls and attempts get rising ids as they begin, and
 * only a call that began after an attempt can be nested in it.
 */

import { isObject } from '../../language/values.js';
import { shared } from '../../state/shared.js';

export interface CallIds {
  /** The id of the call's first attempt. */
  readonly callId: number;
  /** The id of its latest attempt. */
  readonly attemptId: number;
}

interface HandledErrors {
  /** For each object, the id of the latest call in which it was handled. */
  readonly objects: WeakMap<object, number>;
  /** A primitive cannot be held weakly, so only the last is kept. */
  primitives: Map<unknown, number>;
}

const ids = shared('ids', { latest: 0 });

const byHandler = shared('handledErrors', new WeakMap<object, HandledErrors>());

export function nextId(): number {
  return ++ids.latest;
}

/** `handler` is a reporter or a Retry rule. */
export function markHandled(handler: object, error: unknown, { callId }: CallIds): void {
  const known: HandledErrors = byHandler.get(handler) ?? {
    objects: new WeakMap(),
    primitives: new Map(),
  };
  byHandler.set(handler, known);
  if (isObject(error)) known.objects.set(error, Math.max(callId, known.objects.get(error) ?? 0));
  else known.primitives = new Map([[error, callId]]);
}

/** Whether it was handled in this call, or in one that began during this call's latest attempt. */
export function wasHandled(handler: object, error: unknown, call: CallIds): boolean {
  const known = byHandler.get(handler);
  const handledIn = isObject(error) ? known?.objects.get(error) : known?.primitives.get(error);
  return handledIn !== undefined && (handledIn === call.callId || handledIn > call.attemptId);
}
