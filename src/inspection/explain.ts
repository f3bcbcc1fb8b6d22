import { chainOf, findOwner } from '../language/objects.js';
import type { Name } from '../language/values.js';
import { addClassRules } from '../registry/class-rules.js';
import { isRescuable } from '../registry/hierarchy.js';
import { classOf, functionsOf } from '../registry/holders.js';
import { memberScopesOf } from '../registry/member-rules.js';
import { findRegistry } from '../registry/registry.js';
import { aClass, check } from '../rules/checks.js';
import { describe, describeRule } from '../rules/describe.js';
import { InvalidRuleError } from '../rules/refusal.js';
import { ofKind, type Rule } from '../rules/rule.js';
import { scopeOf } from '../rules/scope.js';
import type { AnyClass } from '../types/site.js';

/**
 * The scopes and clauses of one method as text, in the order they are tried.
 *
 * @example
 * ```ts
 * class Users {
 *   @Rescue(() => 'nobody')
 *   @Rescue({ in: TypeError, as: RangeError })
 *   find(): string {
 *     return 'Ada';
 *   }
 * }
 * console.log(explain(Users, 'find'));
 * // → Users.find
 * // →   method
 * // →     @Rescue({ in: TypeError, as: RangeError })
 * // →     @Rescue({ in: Error, with: () => 'nobody' })
 * ```
 */
export const explain = (type: AnyClass, name: Name): string => {
  check('The first argument of explain()', type, aClass);
  // Rescuable() applies rules at the first construction, which may not have happened yet.
  if (isRescuable(type)) addClassRules(type, []);
  const holder = findOwner([...chainOf(type.prototype), ...chainOf(type)], name);
  if (holder === undefined) {
    throw new InvalidRuleError(
      `explain() was asked about ${describe(name)}, but ${type.name} has no such method`,
    );
  }
  const memberScopes = functionsOf(holder, name).flatMap(memberScopesOf);
  const classScopes = findRegistry(holder)?.methods.get(name)?.scopes ?? [];
  const lines = [
    ...memberScopes.flatMap((rules) => scopeLines('method', rules)),
    ...classScopes.flatMap((scope) =>
      scopeLines(`class ${describe(classOf(scope.holder))}`, scope.rules),
    ),
  ];
  const title = `${type.name}.${name.toString()}`;
  return lines.length === 0 ? `${title} has no rules` : [title, ...lines].join('\n');
};

function scopeLines(title: string, rules: readonly Rule[]): string[] {
  const { retryClauses, reportClauses, rescueClauses } = scopeOf(rules);
  const clauses = [
    ...retryClauses(),
    ...reportClauses.flatMap((list) => list()),
    ...rescueClauses(),
  ];
  const written = [
    ...clauses.map(({ rule, matcher }) => ({ ...rule, in: matcher })),
    ...ofKind(rules, 'Ensure'),
  ].map(describeRule);
  if (ofKind(rules, 'FollowObservables').length > 0) written.unshift('@FollowObservables()');
  return [`  ${title}`, ...written.map((line) => `    ${line}`)];
}
