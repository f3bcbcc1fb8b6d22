/** Wraps one method of one holder in class scopes, or takes the wrapper away again. */

import { wrap } from '../dispatch/wrap.js';
import {
  apply,
  chainOf,
  defineProperty,
  getOwnPropertyDescriptor,
  getPrototypeOf,
} from '../language/kinds.js';
import { read, type Method, type Name } from '../language/values.js';
import { shared } from '../state/shared.js';
import { disguise } from './disguise.js';
import { findHolder, findRegistry, registryOf, type ClassScope, type Layer } from './registry.js';
import { rulesFor } from './selection.js';

/** `declarers` are the holders whose rules may cover the method, nearest first. */
export const updateLayer = (holder: object, name: Name, declarers: readonly object[]): void => {
  const { layers, rules: adoptions } = registryOf(holder);
  const source = findHolder(chainOf(holder), name)!;
  const descriptor = getOwnPropertyDescriptor(source, name)!;
  const model = descriptor.value as Method;
  const origin = registryOf(source).layers.get(name)?.origin ?? source;
  // Looked up at each call, so that a spy on the parent still sees it.
  const inherited = (): Method => read(getPrototypeOf(holder), name) as Method;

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
        // Built late, so that it is written once however many class decorators there are. The
        // engine then treats it as a constant, and inlines it.
        layer.method ??= layer.scopes.reduce(
          (body, [rules]) => wrap(body, name, rules, model, standsAside),
          layer.body,
        );
        return apply(layer.method, this, args);
      },
    } as Layer);
  // If the receiver has a nearer layer, the call came through it, and it holds these rules too.
  // Unlike a flag set during the call, this stays true across an `await`.
  const standsAside = (self: unknown): unknown =>
    read(self, name) !== layer.wrapper &&
    (chainOf(self)
      .map((at) => findRegistry(at)?.layers.get(name))
      .find(Boolean) ?? layer) !== layer;

  layer.scopes = declarers
    .map((at): ClassScope => [
      rulesFor(registryOf(at).rules.flat(), name, model, chainOf(at).indexOf(origin) > 0),
      at,
    ])
    .filter(([rules]) => rules[0]);
  delete layer.method;

  // An inherited method needs no layer here if the parent's already has the same scopes.
  const scopesWithout = (origin !== holder && shared.layers.get(inherited())?.scopes.length) || 0;
  if (!adoptions[0] || layer.scopes.length === scopesWithout) {
    layers.delete(name);
    // Under a spy or another library's wrapper, ours stays where it is, with nothing to do.
    if (model !== layer.wrapper) return;
    if (origin === holder) defineProperty(holder, name, { value: layer.body });
    else delete (holder as Record<Name, unknown>)[name];
  } else if (!layers.has(name)) {
    layers.set(name, layer);
    shared.layers.set(layer.wrapper, layer);
    defineProperty(holder, name, { ...descriptor, value: disguise(layer.wrapper, model) });
  }
};
