import { isFunction, isString, read, type Name } from '../language/values.js';
import { shared } from '../state/shared.js';

const ownClass = class InvalidRuleError extends TypeError {
  override name = 'InvalidRuleError';
};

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
export const InvalidRuleError = shared('InvalidRuleError', ownClass);
export type InvalidRuleError = InstanceType<typeof InvalidRuleError>;

/** The name of a class, given the class, its prototype or an instance, if it has a telling one. */
export function classNameOf(owner: unknown): string | undefined {
  const name = read(isFunction(owner) ? owner : read(owner, 'constructor'), 'name');
  return isString(name) && name !== '' && name !== 'Object' ? name : undefined;
}

/** The class and the member, as far as they are known: `Users.find`. */
export function labelOf(owner: unknown, member: Name | undefined): string {
  return [classNameOf(owner), member?.toString()].filter(Boolean).join('.');
}

/** Starts a sentence with that label: `Users.find: …`. */
export function located(owner: unknown, member: Name | undefined, sentence: string): string {
  const place = labelOf(owner, member);
  return place === '' ? sentence : `${place}: ${sentence}`;
}
