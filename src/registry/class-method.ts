/** Puts one method of one holder under class rules, or takes them away again. */

import { bareMethods, withoutClassRules } from '../dispatch/handlers.js';
import { planOf, type Plan } from '../dispatch/plan.js';
import { wrap } from '../dispatch/wrapper.js';
import { isConstructor } from '../language/functions.js';
import { chainOf } from '../language/objects.js';
import { read, type Method, type Name } from '../language/values.js';
import { InvalidRuleError, located } from '../rules/refusal.js';
import type { Rule } from '../rules/rule.js';
import { scopeOf } from '../rules/scope.js';
import { constructible, disguise } from './disguise.js';
import type { FoundMethod } from './holders.js';
import { isWrittenAsync, subjectOf } from './member-rules.js';
import {
  findRegistry,
  isAdopted,
  registryOf,
  rulesOn,
  type ClassMethod,
  type ClassScope,
} from './registry.js';
import { rulesFor } from './selection.js';

/** `lineage` has the holders whose rules may cover the method, nearest first. */
export function updateMethod(
  holder: object,
  name: Name,
  found: FoundMethod,
  lineage: readonly object[],
): void {
  const { methods } = registryOf(holder);
  const record = methods.get(name) ?? classMethodOf(holder, name, found);
  record.scopes = lineage.flatMap((each): ClassScope[] => {
    const isInherited = chainOf(each).indexOf(record.writtenOn) > 0;
    const rules = rulesFor(rulesOn(each), name, found.method, isInherited);
    return rules.length > 0 ? [{ holder: each, isInherited, rules }] : [];
  });
  delete record.plan;

  const needsWrapper =
    isAdopted(holder) && record.scopes.length !== scopesWithoutWrapper(holder, name, record);
  if (!needsWrapper) uninstall(holder, name, found, record);
  else if (!methods.has(name)) install(holder, name, found, record);
}

function classMethodOf(holder: object, name: Name, { owner, method }: FoundMethod): ClassMethod {
  const writtenOn = registryOf(owner).methods.get(name)?.writtenOn ?? owner;
  // Planned at the first call, when all the class's decorators have been applied.
  const wrapper = wrap(method, () => (record.plan ??= nestScopes(record, name, method)));
  const record: ClassMethod = {
    writtenOn,
    // An inherited method is looked up at each call, so that a spy on the parent still sees it.
    bare: writtenOn === holder ? () => method : () => withoutClassRules(inheritedBy(holder, name)),
    wrapper: isConstructor(method) ? constructible(wrapper, method) : wrapper,
    scopes: [],
  };
  return record;
}

/** The plan of the outermost scope, whose body is a wrapper for the next, and so on inward. */
function nestScopes(record: ClassMethod, name: Name, original: Method): Plan {
  // If the receiver has a nearer wrapper, the call came through it, and it holds these rules too.
  // Unlike a flag set during the call, this stays true across an `await`.
  const standsAside = (self: unknown): boolean =>
    read(self, name) !== record.wrapper && (nearestRecord(self, name) ?? record) !== record;
  const planAround = (body: () => Method, rules: readonly Rule[]): Plan =>
    planOf({
      name,
      subject: subjectOf(withoutClassRules(original), { name }),
      scope: scopeOf(rules),
      isClassWide: true,
      isFreestanding: false,
      original,
      isWrittenAsync: isWrittenAsync(withoutClassRules(original)),
      body,
      boundTo: undefined,
      standsAside,
    });

  const [innermost, ...outer] = record.scopes;
  return outer.reduce(
    (inner, { rules }) => {
      const body = wrap(original, () => inner);
      return planAround(() => body, rules);
    },
    planAround(record.bare, innermost?.rules ?? []),
  );
}

/** An inherited method needs no wrapper here if the parent's already has the same scopes. */
function scopesWithoutWrapper(holder: object, name: Name, record: ClassMethod): number {
  if (record.writtenOn === holder) return 0;
  const parent = nearestRecord(Reflect.getPrototypeOf(holder), name);
  return parent?.wrapper === inheritedBy(holder, name) ? parent.scopes.length : 0;
}

function install(holder: object, name: Name, found: FoundMethod, record: ClassMethod): void {
  const value = disguise(record.wrapper, found.method);
  if (!Reflect.defineProperty(holder, name, { ...found.descriptor, value })) {
    const sentence = 'class rules cannot cover a frozen method: freeze the class after they apply';
    throw new InvalidRuleError(located(holder, name, sentence));
  }
  registryOf(holder).methods.set(name, record);
  bareMethods.set(record.wrapper, record.bare);
}

function uninstall(holder: object, name: Name, found: FoundMethod, record: ClassMethod): void {
  registryOf(holder).methods.delete(name);
  // Under a spy or another library's wrapper, ours stays where it is, with nothing to do.
  if (found.method !== record.wrapper) return;
  if (record.writtenOn === holder) Reflect.defineProperty(holder, name, { value: record.bare() });
  else Reflect.deleteProperty(holder, name);
}

function nearestRecord(object: unknown, name: Name): ClassMethod | undefined {
  return chainOf(object)
    .map((holder) => findRegistry(holder)?.methods.get(name))
    .find((record) => record !== undefined);
}

function inheritedBy(holder: object, name: Name): Method {
  // The cast: a parent had this method when the holder's wrapper was made.
  return read(Reflect.getPrototypeOf(holder), name) as Method;
}
