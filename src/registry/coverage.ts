/** Adopts classes, and keeps their methods in line with the class rules declared so far. */

import { wrap } from '../dispatch/wrap.js';
import {
  apply,
  chainOf,
  defineProperty,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  hasClassSyntax,
  isCallable,
  ownKeys,
  type Class,
} from '../language/kinds.js';
import { read, type Method, type Name } from '../language/values.js';
import type { Rule } from '../rules/rule.js';
import { stored } from '../state/metadata.js';
import { shared } from '../state/shared.js';
import { disguise } from './disguise.js';
import {
  findHolder,
  findRegistry,
  lineageOf,
  registryOf,
  type ClassScope,
  type Layer,
} from './registry.js';
import { handlersOf, refuseUnknownNames, rulesFor } from './selection.js';

export const isRescuable = (type: object): boolean =>
  chainOf(type).some((at) => stored('Rescuable', at));

/** Adds class rules above those already there. Returns a function that takes them away again. */
export const coverClass = (type: Class, rules: readonly Rule[]): (() => void) => {
  const sides = [type.prototype, type].map((holder) => {
    const added = rules.filter((rule) => !rule.static === (holder !== type));
    refuseUnknownNames(added, (name) => isRescuable(type) || findMethod(lineageOf(holder), name));
    return [registryOf(holder), added] as const;
  });
  const update = (isAdding?: boolean): void => {
    for (const [registry, added] of sides) {
      registry.rules = isAdding
        ? [added, ...registry.rules]
        : registry.rules.filter((other) => other !== added);
      for (const heir of registry.heirs.flatMap((weak) => weak.deref() ?? [])) refresh(heir);
    }
  };
  update(true);
  return () => update();
};

/** The method of this name that a holder has or inherits, and the holder it is on. */
const findMethod = (
  lineage: readonly object[],
  name: Name,
): [PropertyDescriptor, object] | undefined => {
  const holder = findHolder(lineage, name);
  const descriptor = holder && getOwnPropertyDescriptor(holder, name);
  // A static field that holds a function is enumerable; a static method is not.
  return name !== 'constructor' &&
    isCallable(descriptor?.value) &&
    !(descriptor.enumerable && hasClassSyntax(holder))
    ? [descriptor, holder!]
    : undefined;
};

const refresh = (holder: object): void => {
  const lineage = lineageOf(holder);
  const handlers = handlersOf(lineage);
  const { layers, rules: declared } = registryOf(holder);
  for (const name of new Set(lineage.flatMap(ownKeys))) {
    const [descriptor, source] = findMethod(lineage, name) ?? [];
    if (!source) continue;
    const model = descriptor!.value as Method;
    const origin = registryOf(source).layers.get(name)?.origin ?? source;
    const inherited = (): Method => read(getPrototypeOf(holder), name) as Method;
    const scopes = (declared[0] && !handlers.includes(name) ? lineage : []).map(
      (at): ClassScope => [
        rulesFor(registryOf(at).rules.flat(), name, model, chainOf(at).indexOf(origin) > 0),
        at,
      ],
    );
    const rules = scopes.flatMap(([some]) => some);
    const isNeeded =
      declared[0] &&
      rules.length !== ((origin !== holder && shared.layers.get(inherited())?.rules.length) || 0);
    const layer: Layer =
      layers.get(name) ??
      ({
        origin,
        body:
          origin === holder
            ? model
            : function (...args) {
                return apply(inherited(), this, args);
              },
        wrapper(...args) {
          return apply(layer.method, this, args);
        },
      } as Layer);
    const standsAside = (self: unknown): unknown =>
      read(self, name) !== layer.wrapper &&
      (chainOf(self)
        .map((at) => findRegistry(at)?.layers.get(name))
        .find(Boolean) ?? layer) !== layer;
    layer.rules = rules;
    layer.scopes = scopes;
    layer.method = scopes.reduce(
      (body, [some]) => (some[0] ? wrap(body, name, some, model, standsAside) : body),
      layer.body,
    );

    if (!isNeeded) {
      layers.delete(name);
      // Under a spy or another library's wrapper, ours stays where it is, with nothing to do.
      if (model !== layer.wrapper) continue;
      if (origin === holder) defineProperty(holder, name, { value: layer.body });
      else delete (holder as Record<Name, unknown>)[name];
    } else if (!layers.has(name)) {
      layers.set(name, layer);
      shared.layers.set(layer.wrapper, layer);
      defineProperty(holder, name, { ...descriptor, value: disguise(layer.wrapper, model) });
    }
  }
};
