/**
 * A holder is an object that holds methods: the prototype for instance methods, the class itself
 * for static ones. The two sides of a class never meet.
 */

import { isCallable } from '../language/classes.js';
import { hasClassSyntax, isLoweredClass } from '../language/functions.js';
import { chainOf, findOwner } from '../language/objects.js';
import { isBuiltIn } from '../language/runtime.js';
import { isFunction, type Method, type Name } from '../language/values.js';

export function classOf(holder: object): unknown {
  if (isFunction(holder)) return holder;
  return Reflect.getOwnPropertyDescriptor(holder, 'constructor')?.value;
}

/** A holder and those it inherits from, nearest first, less the built-ins. */
export function lineageOf(holder: object): object[] {
  const [, ...parents] = chainOf(holder);
  return [holder, ...parents.filter((parent) => !isOfBuiltIn(parent))];
}

function isOfBuiltIn(holder: object): boolean {
  const type = classOf(holder);
  return isFunction(type) && isBuiltIn(type);
}

export function namesIn(holders: readonly object[]): Name[] {
  return [...new Set(holders.flatMap((holder) => Reflect.ownKeys(holder)))];
}

export interface FoundMethod {
  /** The nearest holder that has it. */
  readonly owner: object;
  readonly descriptor: PropertyDescriptor;
  readonly method: Method;
}

export function findMethod(lineage: readonly object[], name: Name): FoundMethod | undefined {
  const owner = findOwner(lineage, name);
  if (owner === undefined || name === 'constructor') return undefined;
  const descriptor = { ...Reflect.getOwnPropertyDescriptor(owner, name) };
  const method: unknown = descriptor.value;
  const isStaticField = descriptor.enumerable === true && hasClassSyntax(owner);
  const isMethod = isCallable(method) && !isLoweredClass(method) && !isStaticField;
  return isMethod ? { owner, descriptor, method } : undefined;
}

/** The functions of a holder's own member: a method, or a getter and a setter. */
export function functionsOf(holder: object, name: Name): Method[] {
  return Object.values({ ...Reflect.getOwnPropertyDescriptor(holder, name) }).filter(isFunction);
}
