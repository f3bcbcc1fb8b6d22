import { isInstance, isPlainObject } from '../language/kinds.js';
import { isFunction, isObject, isString, read, type Method } from '../language/values.js';

/**
 * A rule that cannot work. It is thrown when the class is defined, or, for what only a call can
 * show, with the error being handled as its `cause`.
 *
 * @example
 * ```ts
 * try {
 *   Retry({ attempts: 0 });
 * } catch (error) {
 *   console.log(error instanceof InvalidRuleError); // → true
 * }
 * ```
 */
export class InvalidRuleError extends TypeError {
  override name = 'InvalidRuleError';
}

/** Refuses unless `isGood`. `where` names the decorator and the option; `fix` is what to use. */
export function demand(
  isGood: unknown,
  where: string,
  received: unknown,
  fix: string,
  options?: ErrorOptions,
): asserts isGood {
  if (!isGood) {
    throw new InvalidRuleError(`${where} received ${describe(received)}: use ${fix}`, options);
  }
}

/** A value much as it would be written in source. `path` leads to it, and ends a cycle. */
export const describe = (value: unknown, ...path: unknown[]): string => {
  if (isString(value)) return `'${value}'`;
  if (read(value, '~find')) return (value as Method).name;
  if (isFunction(value)) {
    // A function written in place has no name, or that of its option; its source says more.
    return value.name && value.name !== path[0]
      ? value.name
      : String(value).replace(/\n.*/s, ' ...');
  }
  if (!isObject(value) || isInstance(value, RegExp)) return String(value);
  const keys = Object.keys(value);
  const inner = (key: string): string => describe(read(value, key), key, ...path);
  if (Array.isArray(value) && !path[4]) return `[${keys.map(inner).join(', ')}]`;
  return isPlainObject(value) && !path[4]
    ? `{ ${keys.map((key) => `${key}: ${inner(key)}`).join(', ')} }`
    : 'an object';
};
