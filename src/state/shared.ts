import type { Method } from '../language/values.js';
import { stored } from './metadata.js';

/** What belongs to the process rather than to one class. */
interface Shared {
  readonly listeners: Set<Method>;
  /** The errors that each reporter has heard of. */
  readonly heard: WeakMap<Method, WeakSet<object>>;
  /** For each wrapper that class rules put on a class: the method inside, and those rules. */
  readonly layers: WeakMap<Method, { readonly body: Method; readonly rules: readonly unknown[] }>;
  /** Counts member decorators as they are applied. */
  turn: number;
}

export const shared: Shared =
  stored<Shared>('shared', Reflect) ??
  stored<Shared>('shared', Reflect, {
    listeners: new Set(),
    heard: new WeakMap(),
    layers: new WeakMap(),
    turn: 0,
  })!;
