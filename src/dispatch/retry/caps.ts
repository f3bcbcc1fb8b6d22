/** The caps that `limitRetries` has put on every Retry rule, and the time that they skip. */

import { causesOf } from '../../language/errors.js';
import { weakRefTo, type Reference } from '../../language/runtime.js';
import { isObject } from '../../language/values.js';
import { shared } from '../../state/shared.js';
import type { Attempts, Budget } from './attempts.js';

export interface RetryCap {
  readonly attempts: number;
  readonly delay: number;
}

const retryCaps = shared('retryCaps', new Set<RetryCap>());

/** Held weakly, as a wait may never end: Workers drop the timers of a request that is cancelled. */
const capWatchers = shared('capWatchers', new Set<Reference<() => void>>());

/** Returns a function that removes the cap. */
export function addCap(cap: RetryCap): () => void {
  retryCaps.add(cap);
  for (const reference of capWatchers) reference.deref()?.();
  return () => void retryCaps.delete(cap);
}

/**
 * Calls back once a cap is added, and returns a function that cancels that. It goes through a
 * promise, because on Workers a timer belongs to its request, and the cap may come from another.
 */
export function afterNextCap(callback: () => void): () => void {
  let wake!: () => void;
  const woken = new Promise<void>((resolve) => (wake = resolve));
  const reference = weakRefTo(wake);
  capWatchers.add(reference);
  void woken.then(() => {
    if (capWatchers.delete(reference)) callback();
  });
  // `capWatchers` holds `wake` weakly, so it lives only as long as the caller keeps this function.
  return () => {
    capWatchers.delete(reference);
    wake();
  };
}

export function capped(option: keyof RetryCap, figure: number): number {
  return Math.min(figure, ...Array.from(retryCaps, (cap) => cap[option]));
}

export function hasAttemptsLeft({ failures, limit }: Budget): boolean {
  return failures < capped('attempts', limit);
}

export function areWaitsSkipped(): boolean {
  return capped('delay', Infinity) === 0;
}

const skippedByError = shared('skippedByError', new WeakMap<object, Attempts>());

/**
 * Notes on an error how much waiting a cap took out of its call. Without the cap, that time would
 * have counted against the `within` of the calls around this one, so they add it to their own.
 */
export function passOnSkippedTime(attempts: Attempts, thrown: unknown): void {
  if (attempts.timeSkipped > 0 && isObject(thrown)) skippedByError.set(thrown, attempts);
}

export function takeOverSkippedTime(attempts: Attempts, thrown: unknown): void {
  if (retryCaps.size === 0) return;
  const nested = Array.from(causesOf(thrown))
    .map((error) => (isObject(error) ? skippedByError.get(error) : undefined))
    .find((other) => other !== undefined && other.callId > attempts.attemptId);
  attempts.timeSkipped += nested?.timeSkipped ?? 0;
}
