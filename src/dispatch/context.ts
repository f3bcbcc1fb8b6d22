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
  /** Only before Node 24, where an enabled storage slows every promise in the process. */
  readonly enabled?: boolean;
  disable(): void;
}

interface Context {
  openFrames: number;
  onStack: Frames | undefined;
  storage: AsyncStorage | undefined;
}

const context = shared<Context>('context', {
  openFrames: 0,
  onStack: undefined,
  storage: undefined,
});

function findStorageClass(): (new () => AsyncStorage) | undefined {
  // Edge runtimes have it as a global.
  const type =
    read(globalThis, 'AsyncLocalStorage') ?? nodeExport('async_hooks', 'AsyncLocalStorage');
  return isFunction(type) ? (type as unknown as new () => AsyncStorage) : undefined;
}

function makeStorage(): AsyncStorage | undefined {
  const Storage = findStorageClass();
  return Storage && new Storage();
}

export function canFollowAwait(): boolean {
  return findStorageClass() !== undefined;
}

/** While this is false, which is nearly always, no call needs to look for frames. */
export function isAnyFrameOpen(): boolean {
  return context.openFrames > 0;
}

export function countOpenFrames(change: number): void {
  context.openFrames += change;
  if (!isAnyFrameOpen() && context.storage?.enabled) context.storage.disable();
}

export function currentFrames(): Frames {
  // Stryker disable next-line ArrayDeclaration: what is not an open frame is passed over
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
  const storage = isAnyFrameOpen() ? (context.storage ??= makeStorage()) : undefined;
  if (storage === undefined) return inFramesNow(frames, action);
  return inFramesNow(frames, () => storage.run(frames, action) as Answer);
}
