/** Finds the code behind a rule's handler, and says what it does. */

import ts from 'typescript';
import { isStatic, stringOf } from './constants.js';
import type { Rule, RuledClass } from './read-rules.js';
import { mayThrow } from './throwing.js';

/** The member that a handler's name stands for, where the rule covers this method. */
export function memberNamedBy(
  { checker, node }: RuledClass,
  method: ts.MethodDeclaration,
  handler: ts.Node,
): ts.Symbol | undefined {
  const name = stringOf(checker, handler);
  if (name === undefined) return undefined;
  // For a class expression, the checker gives the type of the constructor.
  const { symbol } = checker.getTypeAtLocation(node);
  const self = isStatic(method)
    ? checker.getTypeOfSymbol(symbol)
    : checker.getDeclaredTypeOfSymbol(symbol);
  return self.getProperty(name);
}

/** The signatures of a rule's rescuer. There are none if it has no rescuer, or an unknown one. */
export function rescuerOf(
  owner: RuledClass,
  method: ts.MethodDeclaration,
  rule: Rule,
): readonly ts.Signature[] {
  const handler = rule.options.get('with');
  if (rule.kind !== 'Rescue' || handler === undefined) return [];
  const { checker } = owner;
  const member = memberNamedBy(owner, method, handler);
  const type = member ? checker.getTypeOfSymbol(member) : checker.getTypeAtLocation(handler);
  return type.getCallSignatures();
}

/** Whether a rule has a rescuer that shows no sign of letting an error go on. */
export function givesFallback(
  owner: RuledClass,
  method: ts.MethodDeclaration,
  rule: Rule,
): boolean {
  const signatures = rescuerOf(owner, method, rule);
  return signatures.length > 0 && !signatures.some((each) => mayThrow(owner.checker, each));
}
