/** A rule is the checked options of one decorator. */

import { hasClassSyntax, isErrorClass, isPlainObject } from '../language/kinds.js';
import { type Method, type Name } from '../language/values.js';
import {
  aBoolean,
  aHandler,
  aPredicate,
  aSelection,
  check,
  checkOptions,
  type Checks,
} from './checks.js';
import { demand } from './refusal.js';
import { compile, type Test } from './test.js';

export type Handler = Name | Method;

export type Selection = Name | RegExp | readonly (Name | RegExp)[];

export interface Rule {
  readonly kind: 'Rescue' | 'Retry' | 'Report' | 'Ensure';
  readonly in: readonly Test[];
  readonly unless?: readonly Test[];
  readonly when?: Method;
  readonly with?: Handler;
  readonly as?: Method;
  readonly ensuring?: Handler;
  readonly on?: 'success' | 'failure';
  readonly attempts?: number;
  readonly delay?: number | Method;
  readonly within?: number;
  readonly signal?: AbortSignal | Method;
  readonly before?: Handler;
  readonly only?: Selection;
  readonly except?: Selection;
  readonly static?: boolean;
  readonly inherited?: boolean;
}

export const classChecks: Checks = {
  only: aSelection,
  except: aSelection,
  static: aBoolean,
  inherited: aBoolean,
};

/** `in` and `unless` are checked as they are compiled. */
const aMatcher: Checks[string] = [() => true, ''];

export const matchChecks: Checks = { in: aMatcher, unless: aMatcher, when: aPredicate };

/**
 * Checks the arguments of a decorator factory.
 * Where `with` is an option, a lone handler is short for `{ with: handler }`.
 */
export const parseRule = (
  kind: Rule['kind'],
  args: readonly unknown[],
  checks: Checks,
  defaults?: object,
): Rule => {
  const where = `@${kind}`;
  const [first = {}] = args;
  // Without parentheses we are called as the decorator: with a context, or with the class alone.
  demand(
    args.length < 2 && (!hasClassSyntax(first) || isErrorClass(first)),
    where,
    first,
    'parentheses and one argument',
  );
  const options = checks.with && !isPlainObject(first) ? { with: first } : (first as object);
  checkOptions(where, options, { ...checks, ...classChecks });

  const rule: Record<string, unknown> = { kind, ...defaults, ...options };
  for (const key of ['in', 'unless']) {
    if (key in rule) rule[key] = compile(rule[key], `${where} "${key}"`);
  }
  if (checks.with && !rule.as) check(`${where} "with"`, rule.with, aHandler);
  // Every field has just been checked.
  return rule as unknown as Rule;
};
