/** Reporters and listeners: they are told, and cannot change the outcome. */

import { isFunction, isObject } from '../language/values.js';
import { demand } from '../rules/refusal.js';
import { shared } from '../state/shared.js';
import type { RuleEvent } from '../types/call.js';
import { findMatch } from './match.js';
import { callOf, resolveHandler, type Run } from './run.js';

/** The observer runs at once; an async function makes one thing of its throw and its rejection. */
const tell = async (observer: () => unknown): Promise<void> => {
  try {
    await observer();
  } catch (failure) {
    console.error(failure);
  }
};

export const report = (run: Run): void => {
  for (const clauses of run.scope.Report) {
    const match = findMatch(run, clauses);
    if (!match) continue;
    const { rule, error } = match;
    void tell(() => {
      const reporter = resolveHandler(run, rule.with!, '@Report "with"');
      const heard = shared.heard.get(reporter) ?? new WeakSet();
      if (heard.has(error as object)) return undefined;
      if (isObject(error)) shared.heard.set(reporter, heard.add(error));
      return reporter.call(run.self, error, callOf(run));
    });
  }
};

export const emit = (run: Run, type: RuleEvent['type'], error: unknown): void => {
  // A class scope is empty while a call through `super` passes it, and has nothing to tell.
  for (const listener of shared.listeners) {
    if (run.scope.rules[0]) void tell(() => listener({ type, error, call: callOf(run) }));
  }
};

/**
 * Tells a listener of every retry, rescue and escape in the process, for metrics, tracing and
 * tests. Returns a function that unsubscribes.
 *
 * @example
 * ```ts
 * const unsubscribe = subscribe(({ type, call }) => console.log(type, call.name));
 * guard(JSON.parse, Rescue(() => null))('{'); // → rescued parse
 * unsubscribe();
 * ```
 */
export const subscribe = (listener: (event: RuleEvent) => unknown): (() => void) => {
  demand(isFunction(listener), 'subscribe()', listener, 'a function');
  // A function of its own, so that one listener may hold two subscriptions.
  const subscription = (event: unknown): unknown => listener(event);
  shared.listeners = [...shared.listeners, subscription];
  return () => {
    shared.listeners = shared.listeners.filter((other) => other !== subscription);
  };
};
