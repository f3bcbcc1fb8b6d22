import { audience, type Listener } from '../dispatch/events.js';
import { isFunction } from '../language/values.js';
import { check, mustBe } from '../rules/checks.js';
import { describe } from '../rules/describe.js';
import { InvalidRuleError } from '../rules/refusal.js';
import type { EventOf, EventType } from '../types/event.js';

const TYPES: readonly EventType[] = [
  'retryScheduled',
  'retried',
  'recovered',
  'gaveUp',
  'rescued',
  'escaped',
];

/**
 * Tells a listener of these types of event, from every rule in the process, for logs, metrics and
 * tests. Returns a function that unsubscribes.
 *
 * @example
 * ```ts
 * const unsubscribe = subscribe('gaveUp', ({ method, reason }) => console.log(method, reason));
 * guard(JSON.parse, Retry({ in: SyntaxError }), Rescue(() => null))('{'); // → parse attempts
 * unsubscribe();
 * ```
 */
export function subscribe<Type extends EventType>(
  types: Type | readonly Type[],
  listener: (event: EventOf<Type>) => unknown,
): () => void;
export function subscribe(first: unknown, second: unknown): () => void {
  if (isFunction(first)) {
    throw new InvalidRuleError(
      "subscribe() needs the types of event first, as in subscribe(['retried', 'rescued', 'escaped'], listener)",
    );
  }
  const types = [first].flat();
  const aType = `one of ${describe(TYPES)}, or a non-empty array of these`;
  check(
    'The first argument of subscribe()',
    first,
    mustBe(aType, () => types.length > 0 && types.every(isType)),
  );
  check('The second argument of subscribe()', second, mustBe('a function', isFunction));
  const listener = { types: types.filter(isType), hear: second as Listener['hear'] };
  audience.listeners = [...audience.listeners, listener];
  return () => {
    audience.listeners = audience.listeners.filter((other) => other !== listener);
  };
}

function isType(value: unknown): value is EventType {
  return TYPES.some((type) => type === value);
}
