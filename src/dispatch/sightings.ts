/**
 * Remembers which errors a reporter has heard of, or a class's Retry rule has given up on, so that
 * the calls around that one do not repeat it. Each attempt gets a number as it begins, and only one
 * that began later can be nested in it.
 */

import { isObject } from '../language/values.js';
import { shared } from '../state/shared.js';

interface Sightings {
  /** For each object, the number of the latest attempt in which it was seen. */
  readonly objects: WeakMap<object, number>;
  /** A primitive cannot be held weakly, so only the last is kept. */
  primitives: Map<unknown, number>;
}

const clock = shared('clock', { latest: 0 });

const sightings = shared('sightings', new WeakMap<object, Sightings>());

export function nextNumber(): number {
  return ++clock.latest;
}

export function noteSighting(witness: object, value: unknown, number: number): void {
  const known: Sightings = sightings.get(witness) ?? {
    objects: new WeakMap(),
    primitives: new Map(),
  };
  sightings.set(witness, known);
  if (isObject(value)) known.objects.set(value, Math.max(number, known.objects.get(value) ?? 0));
  else known.primitives = new Map([[value, number]]);
}

/** Whether the witness saw this value in the attempt with this number, or in a later one. */
export function wasSeenSince(witness: object, value: unknown, number: number): boolean {
  const known = sightings.get(witness);
  const latest = isObject(value) ? known?.objects.get(value) : known?.primitives.get(value);
  return (latest ?? 0) >= number;
}
