/**
 * Remembers which errors a reporter has heard of, or a class's Retry rule has given up on, so that
 * the calls around that one do not repeat it.
 */

import { isObject } from '../../language/values.js';
import { shared } from '../../state/shared.js';
import type { CallIds } from './ids.js';

interface HandledErrors {
  /** For each object, the id of the latest call in which it was handled. */
  readonly objects: WeakMap<object, number>;
  /** A primitive cannot be held weakly, so only the last is kept. */
  primitives: Map<unknown, number>;
}

const byHandler = shared('handledErrors', new WeakMap<object, HandledErrors>());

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
