import { chainOf, getOwnPropertyDescriptor } from '../language/kinds.js';
import { type Name } from '../language/values.js';
import { coverClass, isRescuable } from '../registry/coverage.js';
import { memberScopesOf } from '../registry/member.js';
import { classOf, findHolder, findRegistry } from '../registry/registry.js';
import { aClass, check } from '../rules/checks.js';

import { demand, describe } from '../rules/refusal.js';
import type { Rule } from '../rules/rule.js';
import { ofKind, scopeOf } from '../rules/scope.js';
import type { Clauses } from '../rules/order.js';
import type { AnyClass } from '../types/site.js';

/**
 * The scopes and clauses of one method as text, in the order they are tried.
 *
 * @example
 * ```ts
 * class Users {
 *   @Rescue({ in: TypeError, with: function nobody() { return null; } })
 *   find(): string | null {
 *     return 'Ada';
 *   }
 * }
 * console.log(explain(Users, 'find'));
 * // → Users#find
 * // →   on the method
 * // →     rescue TypeError, with nobody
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
  const tried = (clauses: Clauses): object[] =>
    clauses?.().map(({ rule, test }) => ({ ...rule, in: test })) ?? [];
  const lines = [...tried(Retry), ...Report, ...tried(Rescue), ...ofKind(rules, 'Ensure')].map(
    ({ kind, ...options }: Partial<Rule>) => `\n    @${kind}(${describe(options)})`,
  );
  return rules[0] ? `\n  ${title}${lines.join('')}` : '';
};
