/** Puts rules on one function: a method, an accessor, a field's value, or what `guard` is given. */

import { wrap } from '../dispatch/wrap.js';
import { isGenerator } from '../language/kinds.js';
import { isFunction, type Method, type Name } from '../language/values.js';
import { demand } from '../rules/refusal.js';
import { classChecks, type Rule } from '../rules/rule.js';
import { ofKind } from '../rules/scope.js';
import { stored } from '../state/metadata.js';
import { disguise } from './disguise.js';

/** What a wrapper stands for. Other libraries copy metadata to their wrappers, so it names its own. */
type Cover = readonly [
  rules: readonly Rule[],
  body: Method,
  wrapper: Method,
  turn: number,
  owner: unknown,
];

export const refuseClassOptions = (
  rules: readonly Rule[],
  options = Object.keys(classChecks),
): void => {
  for (const rule of rules) {
    for (const key of options) {
      const value = rule[key as keyof Rule];
      demand(value === undefined, `@${rule.kind} "${key}"`, value, 'it only on a class');
    }
  }
};

/**
 * Adds rules to one function. They join the scope that our other decorators made for the same
 * `owner`, in the order of their `turn`s; else they form a new scope around it.
 */
export const coverMember = (
  method: Method,
  name: Name,
  rules: readonly Rule[],
  turn = 0,
  owner: unknown = {},
): Method => {
  demand(
    !isGenerator(method) || !ofKind(rules, 'Retry')[0],
    '@Retry',
    method,
    'a method, not a generator',
  );
  let body = method;
  const [earlier, inner, self, earlierTurn, earlierOwner] = stored<Cover>('cover', method) ?? [];
  if (earlier && self === method && earlierOwner === owner) {
    body = inner!;
    // Decorators are applied bottom up, but compilers differ on the order of field initializers.
    rules = turn > earlierTurn! ? [...rules, ...earlier] : [...earlier, ...rules];
  }
  const wrapper = disguise(wrap(body, name, rules, method), method);
  stored<Cover>('cover', wrapper, [rules, body, wrapper, turn, owner]);
  return wrapper;
};

/** The member scopes that can be seen from outside a function, innermost first. */
export const memberScopesOf = (method: unknown): (readonly Rule[])[] => {
  const [rules, body] = (isFunction(method) && stored<Cover>('cover', method)) || [];
  return rules ? [...memberScopesOf(body), rules] : [];
};
