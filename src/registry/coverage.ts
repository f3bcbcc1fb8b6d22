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
      for (const heir of registry.heirs) refresh(heir.deref());
    }
  };
  update(true);
  return () => update();
};

const findMethod = (
  lineage: readonly object[],
  name: Name,
): PropertyDescriptor | false | undefined => {
  const holder = findHolder(lineage, name);
  const descriptor = holder && getOwnPropertyDescriptor(holder, name);
  // A static field that holds a function is enumerable; a static method is not.
  return (
    name !== 'constructor' &&
    isCallable(descriptor?.value) &&
    !(descriptor.enumerable && hasClassSyntax(holder)) &&
    descriptor
  );
};

const refresh = (holder?: object): void => {
  if (!holder) return;
  const lineage = lineageOf(holder);
  const handlers = handlersOf(lineage);
  const { layers, rules: declared } = registryOf(holder);
  for (const name of new Set(lineage.flatMap(ownKeys))) {
    const descriptor = findMethod(lineage, name);
    if (!descriptor) continue;
    const model = descriptor.value as Method;
    let layer = layers.get(name);
    const own = layer ? layer.own : getOwnPropertyDescriptor(holder, name);
    const depth = lineage.findIndex(
      (at) =>
        (findRegistry(at)?.layers.get(name) ?? { own: getOwnPropertyDescriptor(at, name) }).own,
    );
    const scopes = (declared.length && !handlers.includes(name) ? lineage : []).map(
      (at, level): ClassScope => [
        rulesFor(registryOf(at).rules.flat(), name, model, level < depth),
        at,
      ],
    );
    const rules = scopes.flatMap(([some]) => some);
    const inherited = (): Method => read(getPrototypeOf(holder), name) as Method;
    const isNeeded =
      declared.length &&
      rules.length !== ((!own && shared.layers.get(inherited())?.rules.length) || 0);

    if (isNeeded && !layer) {
      const body: Method = own
        ? model
        : function (...args) {
            return apply(inherited(), this, args);
          };
      const { wrapper } = {
        wrapper(this: unknown, ...args: unknown[]): unknown {
          return apply(layer!.method, this, args);
        },
      };
      disguise(wrapper, model);
      layers.set(name, (layer = { wrapper, body, own } as Layer));
      shared.layers.set(wrapper, layer);
      defineProperty(holder, name, { ...descriptor, value: wrapper });
    }
    if (!layer) continue;
    const standsAside = (self: unknown): unknown =>
      read(self, name) !== layer.wrapper &&
      (chainOf(self)
        .map((at) => findRegistry(at)?.layers.get(name))
        .find(Boolean) ?? layer) !== layer;
    layer.rules = rules;
    layer.scopes = scopes;
    layer.method = scopes.reduce(
      (body, [some]) => (some.length ? wrap(body, name, some, model, standsAside) : body),
      layer.body,
    );
    if (isNeeded) continue;
    layers.delete(name);
    // Under a spy or another library's wrapper, ours stays where it is, with nothing to do.
    if (model !== layer.wrapper) continue;
    if (own) defineProperty(holder, name, own);
    else Reflect.deleteProperty(holder, name);
  }
};
