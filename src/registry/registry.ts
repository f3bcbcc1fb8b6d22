/**
 * A holder is an object that holds methods: the prototype for instance methods, the class itself
 * for static ones. Each has a registry of its own, and the two sides never meet.
 */

import { chainOf, getOwnPropertyDescriptor, isBuiltIn } from '../language/kinds.js';
import { isFunction, type Method, type Name } from '../language/values.js';
import type { Rule } from '../rules/rule.js';
import { stored } from '../state/metadata.js';

export type ClassScope = readonly [rules: readonly Rule[], holder: object];

/** What class rules have done to one method of one holder. */
export interface Layer {
  /** The function on the holder. It stays the same while the rules change. */
  readonly wrapper: Method;
  readonly body: Method;
  /** The holder on which the method was written: this one, or a parent. */
  readonly origin: object;
  /** `body` inside `scopes`, which run from the class itself to its farthest parent. */
  method?: Method;
  scopes: readonly ClassScope[];
}

export interface Registry {
  readonly holder: object;
  /** One list per class decorator, top to bottom. With any, even empty, the class is adopted. */
  rules: (readonly Rule[])[];
  readonly layers: Map<Name, Layer>;
  /** This holder and those below it, parents first. They stay free to be collected. */
  readonly heirs: WeakRef<object>[];
}

export const findRegistry = (holder: object): Registry | undefined => {
  const registry = stored<Registry>('registry', holder);
  // A class decorator that returns a subclass may have copied its parent's metadata to it.
  return registry?.holder === holder ? registry : undefined;
};

export const registryOf = (holder: object): Registry => {
  let registry = findRegistry(holder);
  if (!registry) {
    registry = stored<Registry>('registry', holder, {
      holder,
      rules: [],
      layers: new Map(),
      heirs: [],
    })!;
    for (const at of lineageOf(holder)) registryOf(at).heirs.push(new WeakRef(holder));
  }
  return registry;
};

export const classOf = (holder: object): unknown =>
  isFunction(holder) ? holder : getOwnPropertyDescriptor(holder, 'constructor')?.value;

/** A holder and those it inherits from, nearest first, less the built-ins. */
export const lineageOf = (holder: object): object[] =>
  chainOf(holder).filter((at) => at === holder || !isBuiltIn(classOf(at)));

/** The nearest of these holders that has a property of this name. */
export const findHolder = (holders: readonly object[], name: Name): object | undefined =>
  holders.find((at) => getOwnPropertyDescriptor(at, name));
