/** Questions about a class's parents and subclasses. */

import { chainOf } from '../language/objects.js';
import type { Class } from '../language/values.js';
import { InvalidRuleError, located } from '../rules/refusal.js';
import { LAYOUT, shared, sharedByAllReleases } from '../state/shared.js';
import { descendantsOf, isAdopted } from './registry.js';

/** The classes that `Rescuable()` has made. */
export const rescuableBases = shared('rescuableBases', new WeakSet<object>());

export function isRescuable(type: unknown): boolean {
  return chainOf(type).some((each) => rescuableBases.has(each));
}

function hasClassRulesAboveOrBelow(type: Class): boolean {
  const relatives = [...chainOf(type.prototype), ...descendantsOf(type.prototype)];
  return isRescuable(type) || relatives.some(isAdopted);
}

/** Copies cannot read each other's registries, so each layout answers this one question for itself. */
const layouts = sharedByAllReleases('layouts', new Map<number, (type: Class) => boolean>());
layouts.set(LAYOUT, hasClassRulesAboveOrBelow);

/** The parent's rules would silently miss the subclass's methods. */
export function refuseMixedLayouts(type: Class): void {
  for (const [layout, hasClassRules] of layouts) {
    if (layout === LAYOUT || !hasClassRules(type)) continue;
    const sentence =
      'this class, a parent or a subclass has class rules from another release of rescata: make them all use the same release';
    throw new InvalidRuleError(located(type, undefined, sentence));
  }
}
