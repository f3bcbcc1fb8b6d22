import { chainOf, getOwnPropertyDescriptor } from '../language/kinds.js';
import type { Name } from '../language/values.js';
import { coverClass, isRescuable } from '../registry/coverage.js';
import { memberScopesOf } from '../registry/member.js';
import { classOf, findHolder, findRegistry } from '../registry/registry.js';
import { aClass, check } from '../rules/checks.js';
import { demand, describe } from '../rules/refusal.js';
import type { Rule } from '../rules/rule.js';
import { ofKind, scopeOf } from '../rules/scope.js';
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
  check('explain()', type, aClass);
  if (isRescuable(type)) coverClass(type, []);
  const holder = findHolder([...chainOf(type.prototype), ...chainOf(type)], name);
  demand(holder, 'explain()', name, 'a method name that exists');
  const scopes = [
    ...Object.values(getOwnPropertyDescriptor(holder, name)!)
      .flatMap(memberScopesOf)
      .map((rules) => scopeText('method', rules)),
    ...(findRegistry(holder)?.layers.get(name)?.scopes ?? []).map(([rules, at]) =>
      scopeText(`class ${describe(classOf(at))}`, rules),
    ),
  ];
  return `${type.name}.${String(name)}${scopes.join('') || ' has no rules'}`;
};

const scopeText = (title: string, rules: readonly Rule[]): string => {
  const { Retry, Report, Rescue } = scopeOf(rules);
  const clauses = [Retry, ...Report, Rescue].flatMap((list) => list?.() ?? []);
  const lines = [
    ...clauses.map(({ rule, test }) => ({ ...rule, in: test })),
    ...ofKind(rules, 'Ensure'),
  ].map(({ kind, ...options }) => `\n    @${kind}(${describe(options)})`);
  return `\n  ${title}${lines.join('')}`;
};
