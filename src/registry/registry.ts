/** What we remember of each holder. */

import type { Plan } from '../dispatch/plan.js';
import type { Method, Name } from '../language/values.js';
import type { Rule } from '../rules/rule.js';
import { shared } from '../state/shared.js';
import { lineageOf } from './holders.js';

export interface Registry {
  /** One list per class decorator, top to bottom. With any, even empty, the class is adopted. */
  ruleLists: readonly (readonly Rule[])[];
  readonly methods: Map<Name, ClassMethod>;
  /** This holder and those below it, parents first. They stay free to be collected. */
  readonly descendants: WeakRef<object>[];
}

/** One method of one holder, under class rules. */
export interface ClassMethod {
  /** The function on the holder. It stays the same while the rules change. */
  readonly wrapper: Method;
  /** The holder on which the method was written: this one, or a parent. */
  readonly origin: object;
  /** Gives the method without class rules. */
  readonly bare: () => Method;
  /** From the class itself to its farthest parent. */
  scopes: readonly ClassScope[];
  plan?: Plan;
}

/** Those rules of one holder that cover a method. */
export interface ClassScope {
  readonly holder: object;
  readonly rules: readonly Rule[];
}

const registries = shared('registries', new WeakMap<object, Registry>());

export function findRegistry(holder: object): Registry | undefined {
  return registries.get(holder);
}

export function registryOf(holder: object): Registry {
  return registries.get(holder) ?? register(holder);
}

function register(holder: object): Registry {
  const registry: Registry = { ruleLists: [], methods: new Map(), descendants: [] };
  registries.set(holder, registry);
  for (const each of lineageOf(holder)) registryOf(each).descendants.push(new WeakRef(holder));
  return registry;
}

export function rulesOn(holder: object): Rule[] {
  // Stryker disable next-line ArrayDeclaration: what is no rule names no handler
  return findRegistry(holder)?.ruleLists.flat() ?? [];
}

export function isAdopted(holder: object): boolean {
  return registryOf(holder).ruleLists.length > 0;
}
