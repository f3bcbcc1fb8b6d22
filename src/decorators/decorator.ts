/** Turns rules into a decorator that serves both dialects. */

import { isPlainObject } from '../language/objects.js';
import {
  isFunction,
  isObject,
  ownDescriptor,
  read,
  type Method,
  type Name,
} from '../language/values.js';
import { wrapBindingGetter } from '../registry/bound-method.js';
import { addClassRules } from '../registry/class-rules.js';
import {
  decorateFunction,
  refuseOnGenerator,
  type Decoration,
  type Member,
} from '../registry/member-rules.js';
import { refuseClassOptions } from '../registry/selection.js';
import { noteHandlers } from '../registry/uses.js';
import { describe } from '../rules/describe.js';
import { InvalidRuleError, located } from '../rules/refusal.js';
import type { Rule } from '../rules/rule.js';
import { LAYOUT, shared } from '../state/shared.js';
import type { RuleDecorator } from '../types/site.js';

interface Descriptor {
  value?: unknown;
  get?: Method | undefined;
  set?: Method | undefined;
}

const applied = shared('decoratorsApplied', { count: 0 });

export function decoratorOf<Site extends unknown[]>(rules: readonly Rule[]): RuleDecorator<Site> {
  function decorator(
    target: object,
    second?: DecoratorContext | Name,
    descriptor?: Descriptor,
  ): unknown {
    const decoration = { rules, height: ++applied.count };
    // The second argument tells the dialects apart; for a static member the first does not.
    if (isObject(second)) return decorateStandard(target, second, decoration);
    if (second === undefined && descriptor === undefined) return decorateClass(target, decoration);
    const name = second as Name;
    // The class keeps the member as it was written until all its decorators have run.
    const written: unknown = ownDescriptor(target, name)?.value;
    return decorateLegacy({ owner: target, name, written }, descriptor ?? {}, decoration);
  }
  // The type stands for every way a compiler may call this; the code above tells them apart.
  return Object.assign(decorator, {
    '~rules': rules,
    '~layout': LAYOUT,
  }) as unknown as RuleDecorator<Site>;
}

function decorateClass(type: object, decoration: Decoration): undefined {
  // A decorator of 2018 is given one object, which describes the class or the member.
  if (!isFunction(type)) {
    throw refusal(
      {},
      decoration,
      'an object: if your compiler uses the decorators of 2018, set experimentalDecorators',
    );
  }
  addClassRules(type, decoration.rules);
}

function decorateStandard(
  target: object,
  context: DecoratorContext,
  decoration: Decoration,
): unknown {
  if (context.kind === 'class') return decorateClass(target, decoration);
  const { name } = context;
  refuseClassOptions({ name }, decoration.rules);
  noteHandlers(decoration.rules);
  if (context.kind !== 'field') {
    if (!isFunction(target)) {
      throw refusal({ name }, decoration, 'an auto-accessor: write a getter');
    }
    return decorateFunction(target, { name }, decoration);
  }

  return function (this: object, initial: unknown): Method {
    if (!isFunction(initial)) {
      throw refusal(
        { name, owner: this },
        decoration,
        `a field that holds ${describe(initial)}: it needs a function`,
      );
    }
    // A `function` has a prototype, and takes its caller's `this`; an arrow has neither.
    const boundTo = ownDescriptor(initial, 'prototype') ? undefined : this;
    return decorateFunction(initial, { name, owner: this, boundTo }, decoration);
  };
}

/** The descriptor is changed in place, for those who compose decorators and drop what they return. */
function decorateLegacy(
  member: Member,
  descriptor: Descriptor,
  decoration: Decoration,
): Descriptor {
  refuseClassOptions(member, decoration.rules);
  if (typeof descriptor === 'number') {
    throw refusal(member, decoration, 'a parameter: put it on the method');
  }
  const { value, get, set } = descriptor;
  if (!(isFunction(value) || get || set)) {
    throw refusal(
      member,
      decoration,
      'a field under experimentalDecorators: make it a method, or use guard()',
    );
  }

  if (isFunction(value)) {
    descriptor.value = decorateFunction(value, member, decoration);
  } else if (get && isFunction(member.written)) {
    refuseOnGenerator(member.written, member, decoration.rules);
    descriptor.get = decorateFunction(get, member, decoration, wrapBindingGetter);
  } else {
    descriptor.get = get && decorateFunction(get, member, decoration);
    descriptor.set = set && decorateFunction(set, member, decoration);
  }
  return descriptor;
}

function refusal(
  { owner, name }: Partial<Member>,
  { rules }: Decoration,
  what: string,
): InvalidRuleError {
  const sentence = `@${rules[0]?.kind ?? 'policy'} cannot be used on ${what}`;
  return new InvalidRuleError(located(owner, name, sentence));
}

/** The rules inside some decorators, top to bottom. `taker` is what they were given to. */
export function rulesOf(taker: string, decorators: readonly unknown[]): Rule[] {
  return decorators.flatMap((decorator) => {
    const layout = read(decorator, '~layout');
    if (typeof layout === 'number' && layout !== LAYOUT) {
      throw new InvalidRuleError(
        `${taker} was given a rule from another release of rescata: make both use the same release`,
      );
    }
    const rules = read(decorator, '~rules');
    if (Array.isArray(rules)) return rules as Rule[];
    const shown = describe(decorator);
    throw new InvalidRuleError(
      isPlainObject(decorator)
        ? `${taker} takes rules, not their options: write, for example, Rescue(${shown})`
        : `${taker} takes rules such as Rescue(…), each with its parentheses, not ${shown}`,
    );
  });
}
