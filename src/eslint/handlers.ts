/** Finds the code behind a rule's handler, and says what it does. */

import ts from 'typescript';
import { isStatic, stringOf } from './constants.js';
import type { Rule, RuledClass } from './read-rules.js';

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

/** Searches a function, and the functions that it calls, as far as their source is at hand. */
function mayThrow(checker: ts.TypeChecker, start: ts.Signature): boolean {
  const signatures = new Set([start]);
  function throwsIn(node: ts.Node): boolean | undefined {
    if (ts.isThrowStatement(node)) return true;
    if (ts.isCallExpression(node)) {
      if (/\b(reject|throwError)$/.test(node.expression.getText())) return true;
      for (const called of checker.getTypeAtLocation(node.expression).getCallSignatures()) {
        signatures.add(called);
      }
    }
    return node.forEachChild(throwsIn);
  }
  // A Set's iterator visits what is added on the way, so this is a queue that ignores cycles.
  for (const signature of signatures) {
    const result = checker.getAwaitedType(signature.getReturnType());
    if (result === checker.getNeverType()) return true;
    if (signature.declaration && throwsIn(signature.declaration)) return true;
  }
  return false;
}
