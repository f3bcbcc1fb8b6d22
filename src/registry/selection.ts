/** Which class rules cover which methods. */

import { isGenerator } from '../language/functions.js';
import { fitsValue } from '../language/objects.js';
import { isName, type Method, type Name } from '../language/values.js';
import { describe } from '../rules/describe.js';
import { CLASS_OPTIONS } from '../rules/parse.js';
import { classNameOf, InvalidRuleError, located } from '../rules/refusal.js';
import { handlerOf, type ClassOptions, type Rule, type Selection } from '../rules/rule.js';
import { functionsOf } from './holders.js';
import { memberScopesOf } from './member-rules.js';
import { rulesOn } from './registry.js';

/** Logging or converting an object calls these, and that must not run a class's ensurers. */
const CONVERSIONS: readonly Name[] = [
  'toJSON',
  'toLocaleString',
  'toString',
  'valueOf',
  Symbol.toPrimitive,
  Symbol.for('nodejs.util.inspect.custom'),
  Symbol.for('Deno.customInspect'),
];

/** `isInherited` says whether the class that declares the rules merely inherits the method. */
export function rulesFor(
  rules: readonly Rule[],
  name: Name,
  method: Method,
  isInherited: boolean,
): Rule[] {
  const isIn = (selection: Selection | undefined): boolean =>
    itemsOf(selection).some((item) => fitsValue(name, item));

  const covering = rules.filter((rule) => {
    if (rule.only !== undefined && !isIn(rule.only)) return false;
    if (isIn(rule.except)) return false;
    if (rule.inherited === false && isInherited) return false;
    if (rule.kind === 'Retry' && isGenerator(method)) {
      return isNamed(rule, name) && rule.until === undefined;
    }
    if (rule.kind === 'Ensure' && CONVERSIONS.includes(name)) return isNamed(rule, name);
    return true;
  });
  // `FollowObservables` takes no options, so it goes where the other rules go.
  return isInherited && covering.every(({ kind }) => kind === 'FollowObservables') ? [] : covering;
}

/** A RegExp is no name. */
export function isNamed(rule: Rule, name: Name): boolean {
  return itemsOf(rule.only).includes(name);
}

/** A holder's class rules, and the rules on its members. */
function allRulesOn(holder: object): Rule[] {
  const memberRules = Reflect.ownKeys(holder)
    .flatMap((name) => functionsOf(holder, name))
    .flatMap((method) => memberScopesOf(method).flat());
  return [...rulesOn(holder), ...memberRules];
}

/** The methods that the rules of these holders, and of their members, name as handlers. */
export function handlerNamesOf(holders: readonly object[]): unknown[] {
  return holders.flatMap(allRulesOn).map(handlerOf);
}

export function refuseUnknownNames(
  owner: object,
  rules: readonly Rule[],
  option: 'only' | 'except',
  hasMethod: (name: Name) => boolean,
): void {
  for (const rule of rules) {
    const unknown = itemsOf(rule[option]).find((item) => isName(item) && !hasMethod(item));
    if (unknown === undefined) continue;
    const lack = `${classNameOf(owner) ?? 'it'} has no such ${rule.static ? 'static method' : 'method'}`;
    const sentence = `"${option}" of @${rule.kind} names ${describe(unknown)}, but ${lack}`;
    throw new InvalidRuleError(located(owner, undefined, sentence));
  }
}

/** A class option means nothing where there is no class, or, for `static`, no class side. */
export function refuseClassOptions(
  { owner, name }: { readonly owner?: unknown; readonly name?: Name },
  rules: readonly Rule[],
  options: readonly (keyof ClassOptions)[] = CLASS_OPTIONS,
): void {
  for (const rule of rules) {
    const option = options.find((key) => rule[key] !== undefined);
    if (option === undefined) continue;
    const sentence = `@${rule.kind} takes "${option}" only when it is used on a class`;
    throw new InvalidRuleError(located(owner, name, sentence));
  }
}

export function itemsOf(selection: Selection | undefined): (Name | RegExp)[] {
  return [selection ?? []].flat();
}
