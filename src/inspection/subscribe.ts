import { audience, type Listener } from '../dispatch/events.js';
import { isFunction } from '../language/values.js';
import { check, mustBe } from '../rules/checks.js';
import type { RuleEvent } from '../types/call.js';

/**
 * Tells a listener of every retry, every rescue and every error that the rules let through, for
 * metrics, tracing and tests. Returns a function that unsubscribes.
 *
 * @example
 * ```ts
 * const unsubscribe = subscribe(({ type, call }) => console.log(type, call.name));
 * guard(JSON.parse, Rescue(() => null))('{'); // → rescued parse
 * unsubscribe();
 * ```
 */
export const subscribe = (listener: (event: RuleEvent) => unknown): (() => void) => {
  check('The argument of subscribe()', listener, mustBe('a function', isFunction));
  // A function of its own, so that one listener may hold two subscriptions.
  const subscription: Listener = (event) => listener(event);
  audience.listeners = [...audience.listeners, subscription];
  return () => {
    audience.listeners = audience.listeners.filter((other) => other !== subscription);
  };
};
