/** Carries the open frames down the stack and, where the runtime allows, across `await`. */

import { nodeExport } from '../language/runtime.js';
import { isFunction, read, type Method } from '../language/values.js';
import { shared } from '../state/shared.js';
import type { Frame } from './frames.js';

/** Innermost first. */
export type Frames = readonly Frame[];

interface AsyncStorage {
  run(frames: Frames, action: Method): unknown;
  getStore(): Frames | undefined;
}

interface Context {
  onStack: Frames | undefined;
  /** Made at its first use: on Node 20 it slows every promise in the process from then on. */
  storage: AsyncStorage | undefined;
}

const context = shared<Context>('context', { onStack: undefined, storage: undefined });

function findStorageClass(): (new () => AsyncStorage) | undefined {
  // Edge runtimes have it as a global.
  const type =
    read(globalThis, 'AsyncLocalStorage') ?? nodeExport('async_hooks', 'AsyncLocalStorage');
  return isFunction(type) ? (type as unknown as new () => AsyncStorage) : undefined;
}

export function canFollowAwait(): boolean {
  return findStorageClass() !== undefined;
}

export function currentFrames(): Frames {
  return context.onStack ?? context.storage?.getStore() ?? [];
}

/** Runs an action inside these frames, until it returns or first awaits. */
export function inFramesNow<Answer>(frames: Frames, action: () => Answer): Answer {
  const outer = context.onStack;
  context.onStack = frames;
  try {
    return action();
  } finally {
    context.onStack = outer;
  }
}

/** Runs an action, and all that it awaits and starts, inside these frames. */
export function inFrames<Answer>(frames: Frames, action: () => Answer): Answer {
  if (context.storage === undefined) {
    const Storage = findStorageClass();
    if (Storage === undefined) return inFramesNow(frames, action);
    context.storage = new Storage();
  }
  const { storage } = context;
  return inFramesNow(frames, () => storage.run(frames, action) as Answer);
}
