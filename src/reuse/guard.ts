import { rulesOf } from '../decorators/decorator.js';
import { isCallable } from '../language/classes.js';
import { nameOf } from '../language/functions.js';
import { chainOf, findOwner, hasMethod } from '../language/objects.js';
import { isPromise } from '../language/promises.js';
import { isFunction, isObject, read, type Method, type Name } from '../language/values.js';
import { findMethod, lineageOf, namesIn } from '../registry/holders.js';
import { coverFunction, type Member } from '../registry/member-rules.js';
import {
  handlerNamesOf,
  refuseClassOptions,
  refuseUnknownNames,
  rulesFor,
} from '../registry/selection.js';
import { describe } from '../rules/describe.js';
import { InvalidRuleError } from '../rules/refusal.js';
import { handlerOf, ofKind, type Rule } from '../rules/rule.js';
import type { RuleArgument } from '../types/rule-for.js';
import type { GuardSite } from '../types/site.js';
import { isView, viewOf } from '../views/view.js';

/**
 * Applies rules to a function, or to the methods of an object, and returns the result. The original
 * is left untouched, so the calls that an object makes to itself meet no rule.
 *
 * @example
 * ```ts
 * const decode = guard(decodeURIComponent, Rescue({ in: URIError, with: (_error, call) => call.args[0] }));
 * console.log(decode('100%')); // → 100%
 * ```
 */
export function guard<Target extends object>(
  target: Target,
  ...rules: NoInfer<RuleArgument<GuardSite<Target>>>[]
): Target;
export function guard(target: unknown, ...decorators: unknown[]): unknown {
  const rules = rulesOf('guard()', decorators);
  if (isCallable(target)) {
    const member = { name: nameOf(target), isFreestanding: true };
    if (isRemoteStub(target)) return guardRemoteStub(target, member, rules);
    refuseClassOptions(member, rules);
    return coverFunction(target, member, rules);
  }
  if (isFunction(target)) {
    throw new InvalidRuleError(
      `guard() cannot cover the class ${describe(target)}: guard an instance, or use applyRules()`,
    );
  }
  if (!isObject(target)) {
    throw new InvalidRuleError(`guard() needs a function or an object, not ${describe(target)}`);
  }
  return guardObject(target, rules);
}

/** An RPC client's proxy has a member of any name. */
function isRemoteStub(target: Method): boolean {
  return isFunction(read(target, 'noSuchMember'));
}

/** There is no telling whether a stub is a method or a namespace, so it is covered as both. */
function guardRemoteStub(stub: Method, member: Member, rules: readonly Rule[]): object {
  const covered = coverFunction(stub, member, rulesFor(rules, member.name, stub, false));
  return new Proxy(guardObject(stub, rules), {
    apply: (_view, self, args) => Reflect.apply(covered, self, args),
  });
}

function guardObject(object: object, rules: readonly Rule[]): object {
  refuseClassOptions({ owner: object }, rules, ['static']);
  const isMethod = (name: Name): boolean => isFunction(read(object, name));
  refuseUnknownNames(object, rules, 'only', isMethod);
  refuseUnknownNames(object, rules, 'except', (name) => name in object || isMethod(name));
  // The object's own class counts even if it is a built-in: the caller chose this very object.
  const prototype = Reflect.getPrototypeOf(object);
  const holders = prototype === null ? [object] : [object, ...lineageOf(prototype)];
  const handlerNames = [...rules.map(handlerOf), ...handlerNamesOf(holders)];

  /** `undefined` for a method that is left as it is. */
  function rulesOn(name: Name, method: Method): Rule[] | undefined {
    // A proxy may make up methods that no object has.
    const owner = findOwner(chainOf(object), name) ?? object;
    const isBuiltIn = !holders.includes(owner) || method === read(Object.prototype, name);
    if (isBuiltIn || handlerNames.includes(name)) return undefined;
    return rulesFor(rules, name, method, owner !== object && owner !== prototype);
  }

  function forward(name: Name, method: Method): Method {
    const covering = rulesOn(name, method);
    if (covering === undefined) return method;
    const covered = coverFunction(method, { name, owner: object }, covering);
    return (...args) => keepInView(Reflect.apply(covered, object, args));
  }

  /** Libraries know a builder by two names of one method. Elsewhere a handler is told the exact name. */
  function meaningOf(name: Name, method: Method): Name {
    if (!hasMethod(object, 'then')) return name;
    return String(rulesOn(name, method)?.map((rule) => rules.indexOf(rule)));
  }

  /** `async connect() { return this; }` must not hand out the object without its rules. */
  function keepInView(result: unknown): unknown {
    // A further `then` would lose the extra members that a promise's view is there to keep.
    if (!isPromise(result) || isView(result)) return result;
    return result.then((value) => (value === object ? view : value));
  }

  // A method is covered when it is first read, but a refusal must not wait for that.
  if (ofKind(rules, 'Ensure').some((rule) => rule.on === 'success')) {
    for (const name of namesIn(holders)) {
      const found = findMethod(holders, name);
      if (found !== undefined) forward(name, found.method);
    }
  }
  const view = viewOf({ current: () => object, forward, meaningOf });
  return view;
}
