/** Adopts classes, and keeps their methods in line with the class rules declared so far. */

import { canFollowAwait } from '../dispatch/nesting/context.js';
import type { Class } from '../language/values.js';
import { InvalidRuleError, located } from '../rules/refusal.js';
import type { Rule } from '../rules/rule.js';
import { updateMethod } from './class-method.js';
import { refuseUnsafeRules } from './class-refusals.js';
import { isRescuable, refuseMixedLayouts } from './hierarchy.js';
import { findMethod, lineageOf, namesIn } from './holders.js';
import { descendantsOf, isAdopted, registryOf, type Registry } from './registry.js';
import { handlerNamesOf, refuseUnknownNames } from './selection.js';

/** Adds class rules above those already there. Returns a function that takes them away again. */
export function addClassRules(type: Class, rules: readonly Rule[]): () => void {
  if (rules.some((rule) => rule.outermost) && !canFollowAwait()) {
    const sentence =
      '"outermost" needs AsyncLocalStorage, which this runtime lacks: name the methods in "only", or use guard(instance, …rules)';
    throw new InvalidRuleError(located(type, undefined, sentence));
  }
  refuseMixedLayouts(type);
  // Copies, so that a policy on two classes is two rules, each minding only its own calls.
  const copies = rules.map((rule) => ({ ...rule }));
  const sides = [
    { holder: type.prototype, added: copies.filter((rule) => !rule.static) },
    { holder: type, added: copies.filter((rule) => rule.static) },
  ];
  // Under `Rescuable()`, a subclass may bring the method.
  if (!isRescuable(type)) {
    for (const { holder, added } of sides) {
      refuseUnknownNames(type, added, 'only', (name) =>
        Boolean(findMethod(lineageOf(holder), name)),
      );
      refuseUnknownNames(type, added, 'except', (name) => name in holder);
    }
  }

  function undo(): void {
    for (const { holder, added } of sides) {
      setRules(holder, (lists) => lists.filter((list) => list !== added));
    }
  }
  try {
    for (const { holder, added } of sides) setRules(holder, (lists) => [added, ...lists]);
    sides
      .flatMap(({ holder }) => descendantsOf(holder).filter(isAdopted))
      .forEach(refuseUnsafeRules);
  } catch (refusal) {
    undo();
    throw refusal;
  }
  return undo;
}

function setRules(
  holder: object,
  change: (lists: Registry['ruleLists']) => Registry['ruleLists'],
): void {
  const registry = registryOf(holder);
  registry.ruleLists = change(registry.ruleLists);
  for (const descendant of descendantsOf(holder)) updateMethods(descendant);
}

function updateMethods(holder: object): void {
  const lineage = lineageOf(holder);
  const handlerNames = handlerNamesOf(lineage);
  for (const name of namesIn(lineage)) {
    const found = findMethod(lineage, name);
    const isCovered = isAdopted(holder) && !handlerNames.includes(name);
    if (found !== undefined) updateMethod(holder, name, found, isCovered ? lineage : []);
  }
}
