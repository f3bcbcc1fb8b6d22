/** Which class rules cover which methods. */

import { fitsValue, getOwnPropertyDescriptor, isGenerator, ownKeys } from '../language/kinds.js';
import { isName, type Name } from '../language/values.js';
import { demand } from '../rules/refusal.js';
import type { Rule } from '../rules/rule.js';
import { memberScopesOf } from './member.js';
import { findRegistry } from './registry.js';

/** `isInherited` says whether the class that declares the rules merely inherits the method. */
export const rulesFor = (
  rules: readonly Rule[],
  name: Name,
  method: unknown,
  isInherited: boolean,
): Rule[] => {
  const isIn = (selection: unknown): boolean =>
    [selection].flat().some((item) => fitsValue(name, item));
  return rules.filter(
    ({ only = name, except, inherited = true, kind }) =>
      isIn(only) &&
      !isIn(except) &&
      (inherited || !isInherited) &&
      !(kind === 'Retry' && isGenerator(method)),
  );
};

/** What these rules, and those of these holders and their members, name as handlers. */
export const handlersOf = (lineage: readonly object[], rules: readonly Rule[] = []): unknown[] =>
  lineage
    .flatMap((holder) => [
      rules,
      ...(findRegistry(holder)?.rules ?? []),
      ...ownKeys(holder).flatMap((name) =>
        Object.values(getOwnPropertyDescriptor(holder, name)!).flatMap(memberScopesOf),
      ),
    ])
    .flat()
    .flatMap((rule) => [rule.with, rule.before]);

export const refuseUnknownNames = (
  rules: readonly Rule[],
  hasMethod: (name: Name) => unknown,
): void => {
  for (const rule of rules) {
    for (const item of [rule.only].flat()) {
      demand(
        !isName(item) || hasMethod(item),
        `@${rule.kind} "only"`,
        item,
        'a method name that exists',
      );
    }
  }
};
