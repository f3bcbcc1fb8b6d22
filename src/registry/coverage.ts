/** Adopts classes, and keeps their methods in line with the class rules declared so far. */

import {
  chainOf,
  getOwnPropertyDescriptor,
  hasClassSyntax,
  isCallable,
  ownKeys,
  type Class,
} from '../language/kinds.js';
import type { Name } from '../language/values.js';
import type { Rule } from '../rules/rule.js';
import { stored } from '../state/metadata.js';
import { updateLayer } from './layer.js';
import { findHolder, lineageOf, registryOf } from './registry.js';
import { handlersOf, refuseUnknownNames } from './selection.js';

export const isRescuable = (type: object): boolean =>
  chainOf(type).some((at) => stored('Rescuable', at));

/** Adds class rules above those already there. Returns a function that takes them away again. */
export const coverClass = (type: Class, rules: readonly Rule[]): (() => void) => {
  // Both sides are checked before either is changed.
  const sides = [type.prototype, type].map((holder) => {
    const added = rules.filter((rule) => !rule.static === (holder !== type));
    refuseUnknownNames(added, (name) => isRescuable(type) || hasMethod(lineageOf(holder), name));
    return (isAdding?: boolean): void => {
      const registry = registryOf(holder);
      registry.rules = isAdding
        ? [added, ...registry.rules]
        : registry.rules.filter((other) => other !== added);
      for (const heir of registry.heirs.flatMap((weak) => weak.deref() ?? [])) refresh(heir);
    };
  });
  for (const update of sides) update(true);
  return () => {
    for (const update of sides) update();
  };
};

const hasMethod = (lineage: readonly object[], name: Name): boolean => {
  const holder = findHolder(lineage, name);
  const descriptor = holder && getOwnPropertyDescriptor(holder, name);
  // A static field that holds a function is enumerable; a static method is not.
  return (
    name !== 'constructor' &&
    isCallable(descriptor?.value) &&
    !(descriptor.enumerable && hasClassSyntax(holder))
  );
};

const refresh = (holder: object): void => {
  const lineage = lineageOf(holder);
  const handlers = handlersOf(lineage);
  const [isAdopted] = registryOf(holder).rules;
  for (const name of new Set(lineage.flatMap(ownKeys))) {
    const isCovered = isAdopted && !handlers.includes(name);
    if (hasMethod(lineage, name)) updateLayer(holder, name, isCovered ? lineage : []);
  }
};
