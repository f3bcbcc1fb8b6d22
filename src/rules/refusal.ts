import { isInstance, isPlainObject } from '../language/kinds.js';
import { isFunction, isObject, isString } from '../language/values.js';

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
  if (!isGood)
    throw new InvalidRuleError(`${where} received ${describe(received)}: use ${fix}`, options);
}

/** A value much as it would be written in source. `depth` ends the walk through a cycle. */
export const describe = (value: unknown, depth = 5): string => {
  if (isString(value)) return `'${value}'`;
  if (isFunction(value)) return value.name || 'a function';
  if (!isObject(value) || isInstance(value, RegExp)) return String(value as string);
  if (depth && Array.isArray(value))
    return `[${value.map((item) => describe(item, depth - 1)).join(', ')}]`;
  return depth && isPlainObject(value)
    ? `{${Object.keys(value)
        .map((key) => ` ${key}: ${describe(value[key], depth - 1)}`)
        .join()} }`
    : 'an object';
};
