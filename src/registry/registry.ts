/** What we remember of each holder, stored as its own metadata. */

import type { Plan } from '../dispatch/plan.js';
import { weakRefTo, type Reference } from '../language/runtime.js';
import type { Method, Name } from '../language/values.js';
import type { Rule } from '../rules/rule.js';
import { firstPolyfill } from '../state/metadata.js';
import { LAYOUT } from '../state/shared.js';
import { lineageOf } from './holders.js';

export interface Registry {
  readonly holder: object;
  /** One list per class decorator, top to bottom. With any, even empty, the class is adopted. */
  ruleLists: readonly (readonly Rule[])[];
  readonly methods: Map<Name, ClassMethod>;
  /** This holder and those below it, parents first. They stay free to be collected. */
  readonly descendants: Reference[];
}

/** One method of one holder, under class rules. */
export interface ClassMethod {
  /** The function on the holder. It stays the same while the rules change. */
  readonly wrapper: Method;
  /** The holder on which the method was written: this one, or a parent. */
  readonly writtenOn: object;
  /** Gives the method without class rules. */
  readonly bare: () => Method;
  /** From the class itself to its farthest parent. */
  scopes: readonly ClassScope[];
  plan?: Plan;
}

/** Those rules of one holder that cover a method. */
export interface ClassScope {
  readonly holder: object;
  /** Whether that holder inherits the method. */
  readonly isInherited: boolean;
  readonly rules: readonly Rule[];
}

const REGISTRY_KEY = `rescata:registry:${LAYOUT}`;

export function findRegistry(holder: object): Registry | undefined {
  const registry = firstPolyfill.getOwnMetadata(REGISTRY_KEY, holder) as Registry | undefined;
  // Some libraries copy all of one class's metadata to another.
  return registry?.holder === holder ? registry : undefined;
}

export function registryOf(holder: object): Registry {
  return findRegistry(holder) ?? register(holder);
}

function register(holder: object): Registry {
  const registry: Registry = { holder, ruleLists: [], methods: new Map(), descendants: [] };
  firstPolyfill.defineMetadata(REGISTRY_KEY, registry, holder);
  for (const each of lineageOf(holder)) registryOf(each).descendants.push(weakRefTo(holder));
  return registry;
}

/** The holder and those below it that are known and still alive, parents first. */
export function descendantsOf(holder: object): object[] {
  return findRegistry(holder)?.descendants.flatMap((reference) => reference.deref() ?? []) ?? [];
}

export function rulesOn(holder: object): Rule[] {
  return findRegistry(holder)?.ruleLists.flat() ?? [];
}

export function isAdopted(holder: object): boolean {
  return Boolean(findRegistry(holder)?.ruleLists.length);
}
