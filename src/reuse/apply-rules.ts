import { rulesOf } from '../decorators/decorator.js';
import { addClassRules } from '../registry/class-rules.js';
import { aClass, check } from '../rules/checks.js';
import type { RuleArgument } from '../types/rule-for.js';
import type { AnyClass } from '../types/site.js';

/**
 * Adds class rules to a class in place, without decorator syntax. Returns a function that takes
 * them away again.
 *
 * @example
 * ```ts
 * class Client {
 *   get(): string {
 *     throw new Error('offline');
 *   }
 * }
 * const undo = applyRules(Client, Rescue({ only: 'get', with: () => 'cached' }));
 * console.log(new Client().get()); // → cached
 * undo();
 * ```
 */
export function applyRules<Class extends AnyClass>(
  type: Class,
  ...rules: NoInfer<RuleArgument<[Class]>>[]
): () => void {
  check('The first argument of applyRules()', type, aClass);
  return addClassRules(type, rulesOf('applyRules()', rules));
}
