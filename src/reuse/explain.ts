import { chainOf, getOwnPropertyDescriptor } from '../language/kinds.js';
import { isFunction, type Name } from '../language/values.js';
import { coverClass, isRescuable } from '../registry/coverage.js';
import { memberScopesOf } from '../registry/member.js';
import { classOf, findHolder, findRegistry } from '../registry/registry.js';
import { aClass, check } from '../rules/checks.js';
import type { Clause } from '../rules/order.js';
import { demand, describe } from '../rules/refusal.js';
import type { Rule } from '../rules/rule.js';
import { ofKind, scopeOf } from '../rules/scope.js';
import { namesOf } from '../rules/test.js';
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
  demand(holder, 'explain()', name, 'the name of a method that exists');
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
  const { retries, rescues } = scopeOf(rules);
  const reports = ofKind(rules, 'Report').flatMap((rule) =>
    rule.in.map((test): Clause => [rule, test]),
  );
  const lines = [
    ...[...retries(), ...reports, ...rescues()].map(
      ([rule, test]) =>
        `${rule.kind} in ${test.name}${rule.unless ? `, unless ${namesOf(rule.unless)}` : ''}` +
        optionsText(rule, [
          'when',
          'attempts',
          'delay',
          'within',
          'signal',
          'before',
          'with',
          'as',
        ]),
    ),
    ...new Set(ofKind(rules, 'Ensure').map((rule) => `Ensure${optionsText(rule, ['with', 'on'])}`)),
  ];
  return rules.length ? `\n  ${[title, ...lines].join('\n    ')}` : '';
};

const optionsText = (rule: Rule, keys: readonly (keyof Rule)[]): string =>
  keys
    .map((key) => {
      const value = rule[key];
      // A function written in place has no name, or its option's; its source says more.
      const isInline = isFunction(value) && (!value.name || value.name in rule);
      return value === undefined
        ? ''
        : `, ${key} ${isInline ? String(value).replace(/\s+/g, ' ').slice(0, 60) : describe(value)}`;
    })
    .join('');
