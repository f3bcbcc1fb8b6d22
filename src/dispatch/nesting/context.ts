/** Carries the current frame down the stack and, where the runtime allows, across `await`. */

import { nodeExport } from '../../language/runtime.js';
import { isFunction, read } from '../../language/values.js';
import type { Rule } from '../../rules/rule.js';
import { shared } from '../../state/shared.js';
import type { Marks } from './marks.js';

/** A class rule's handler, or a call, whose nested calls some rules may skip. */
export interface Frame {
  readonly receiver: ReceiverToken;
  /** Its own marks and those of the frames around it. */
  readonly marks: Marks;
  /** The rules on the method that was called. A handler's frame has none. */
  readonly rules: readonly Rule[];
  parent: Frame | undefined;
  /** A timer or a promise carries its frame along, also after the frame has ended. */
  isOpen: boolean;
}

/** Stands for a receiver, so that a promise that carries a frame does not keep the object alive. */
export interface ReceiverToken {
  openFrames: number;
}

interface AsyncStorage {
  run<Answer>(frame: Frame | undefined, action: () => Answer): Answer;
  getStore(): Frame | undefined;
  /** Only before Node 24, where an enabled storage slows every promise in the process. */
  readonly enabled?: boolean;
  disable(): void;
}

interface Context {
  openFrames: number;
  onStack: Frame | undefined;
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
}

let isReleaseQueued = false;

/**
 * Turns the storage off once no frame is open. After a sync call it leaves the storage on until a
 * microtask, as more calls may follow in a loop. Such a loop then runs five times as fast on Node 20.
 */
export function releaseStorage(afterSyncCall: boolean): void {
  if (isAnyFrameOpen() || isReleaseQueued || !context.storage?.enabled) return;
  if (!afterSyncCall) return context.storage.disable();
  isReleaseQueued = true;
  void Promise.resolve().then(() => {
    isReleaseQueued = false;
    releaseStorage(false);
  });
}

export function currentFrame(): Frame | undefined {
  return isAnyFrameOpen() ? (context.onStack ?? context.storage?.getStore()) : undefined;
}

/** A frame holds for all that an action awaits and starts, or only until the action returns. */
type Reach = 'acrossAwait' | 'untilReturn';

export function inFrame<Answer>(
  frame: Frame | undefined,
  action: () => Answer,
  reach: Reach = 'acrossAwait',
): Answer {
  const needsStorage = reach === 'acrossAwait' && isAnyFrameOpen();
  const storage = needsStorage ? (context.storage ??= makeStorage()) : undefined;
  const outer = context.onStack;
  context.onStack = frame;
  try {
    return storage ? storage.run(frame, action) : action();
  } finally {
    context.onStack = outer;
  }
}
