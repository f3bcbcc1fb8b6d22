import { rulesOf } from '../decorators/decorator.js';
import { viewOf } from '../dispatch/view.js';
import { chainOf, getPrototypeOf, isCallable } from '../language/kinds.js';
import { isFunction, isObject, read } from '../language/values.js';
import { coverMember, refuseClassOptions } from '../registry/member.js';
import { findHolder, lineageOf } from '../registry/registry.js';
import { handlersOf, refuseUnknownNames, rulesFor } from '../registry/selection.js';
import { demand } from '../rules/refusal.js';
import type { GuardSite, RuleDecorator } from '../types/site.js';

/**
 * Covers a function, or makes a view of an object whose methods are covered as by class rules.
 * The original is left untouched.
 *
 * @example
 * ```ts
 * const decode = guard(decodeURIComponent, Rescue({ in: URIError, with: (error, call) => call.args[0] }));
 * console.log(decode('100%')); // → 100%
 * ```
 */
export function guard<Target extends object>(
  target: Target,
  ...rules: NoInfer<RuleDecorator<GuardSite<Target>>>[]
): Target;
export function guard(target: unknown, ...decorators: unknown[]): unknown {
  const rules = rulesOf('guard()', decorators);
  if (isCallable(target)) {
    refuseClassOptions(rules);
    return coverMember(target, target.name, rules);
  }
  demand(
    isObject(target) && !isFunction(target),
    'guard()',
    target,
    'a function, an object or applyRules()',
  );
  refuseClassOptions(rules, ['static']);
  refuseUnknownNames(rules, (name) => isFunction(read(target, name)));
  // The object's own class counts even if it is a built-in: the caller chose this very object.
  const lineage = [target, ...lineageOf(getPrototypeOf(target)!)];
  const handlers = handlersOf(lineage, rules);
  return viewOf(target, (name, method) => {
    const depth = lineage.indexOf(findHolder(chainOf(target), name) ?? target);
    return depth < 0 || method === read({}, name) || handlers.includes(name)
      ? method
      : coverMember(method, name, rulesFor(rules, name, method, depth > 1));
  });
}
