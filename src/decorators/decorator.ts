/** Turns rules into a decorator that serves both dialects. */

import type { Class } from '../language/kinds.js';
import { isFunction, isObject, read, type Method, type Name } from '../language/values.js';
import { coverClass } from '../registry/coverage.js';
import { coverMember, refuseClassOptions } from '../registry/member.js';
import { demand } from '../rules/refusal.js';
import type { Rule } from '../rules/rule.js';
import { shared } from '../state/shared.js';
import type { RuleDecorator } from '../types/site.js';

export const decoratorOf = <Site extends unknown[]>(
  rules: readonly Rule[],
): RuleDecorator<Site> => {
  const decorator = (
    target: unknown,
    second?: unknown,
    descriptor?: Record<string, unknown>,
  ): unknown => {
    // The second argument tells the dialects apart; for a static member the first does not.
    const { kind, name } = (isObject(second) ? second : { name: second }) as {
      kind?: string;
      name: Name;
    };
    if (kind === 'class' || (second ?? descriptor) === undefined) {
      return void coverClass(target as Class, rules);
    }

    refuseClassOptions(rules);
    const turn = ++shared.turn;
    const cover = (member: unknown, owner: unknown = name): Method => {
      demand(
        isFunction(member),
        `@${rules[0]?.kind ?? 'policy'}`,
        name,
        'a method, or a function field with standard decorators',
      );
      return coverMember(member, name, rules, turn, owner);
    };
    if (kind === 'field') {
      return function (this: unknown, initial: unknown) {
        return cover(initial, this);
      };
    }
    if (kind) return cover(target);

    // Changed in place, for those who compose decorators and drop what they return, as NestJS does.
    const parts = ['get', 'set'].filter((part) => read(descriptor, part));
    for (const part of parts.length ? parts : ['value']) {
      descriptor![part] = cover(read(descriptor, part));
    }
    return descriptor;
  };
  // The type stands for every way a compiler may call this; the code above tells them apart.
  return Object.assign(decorator, { '~rules': rules }) as unknown as RuleDecorator<Site>;
};

/** The rules inside some of our decorators, top to bottom. */
export const rulesOf = (where: string, decorators: readonly unknown[]): Rule[] =>
  decorators.flatMap((decorator) => {
    const rules = read(decorator, '~rules') as Rule[] | undefined;
    demand(rules, where, decorator, 'parentheses and rules');
    return rules;
  });
