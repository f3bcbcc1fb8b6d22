import type { Method } from '../language/values.js';
import { stored } from './metadata.js';

/** What belongs to the process rather than to one class. */
interface Shared {
  /** Replaced, never changed, so that an event goes to those who listened when it began. */
  listeners: readonly Method[];
  /** The errors that each reporter has heard of. */
  readonly heard: WeakMap<Method, WeakSet<object>>;
  /** For each wrapper that class rules put on a class: the method inside, and its scopes. */
  readonly layers: WeakMap<Method, { readonly body: Method; readonly scopes: readonly unknown[] }>;
  /** Counts member decorators as they are applied. */
  turn: number;
}

export const shared: Shared =
  stored<Shared>('shared', Reflect) ??
  stored<Shared>('shared', Reflect, {
    listeners: [],
    heard: new WeakMap(),
    layers: new WeakMap(),
    turn: 0,
  })!;
