/** What the class rules of a holder and its parents have come to cover. */

import type { Method, Name } from '../language/values.js';
import type { Rule } from '../rules/rule.js';
import { findMethod, lineageOf, namesIn } from './holders.js';
import { findRegistry } from './registry.js';

/** One rule on one method. */
export interface Covered {
  readonly rule: Rule;
  /** The holder that has the rule. */
  readonly declaredOn: object;
  readonly isInherited: boolean;
  readonly name: Name;
  readonly method: Method;
}

export function coverageOf(holder: object): Covered[] {
  const lineage = lineageOf(holder);
  return namesIn(lineage).flatMap((name) => {
    const found = findMethod(lineage, name);
    const record = found && findRegistry(found.owner)?.methods.get(name);
    if (record === undefined) return [];
    const method = record.bare();
    return record.scopes.flatMap(({ holder: declaredOn, isInherited, rules }) =>
      rules.map((rule) => ({ rule, declaredOn, isInherited, name, method })),
    );
  });
}
