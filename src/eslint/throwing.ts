/** Whether a rescuer may throw. It searches the functions that it calls, as far as their source is at hand. */

import ts from 'typescript';
import { isFromPackage } from './packages.js';
import { remembered } from './remembered.js';
import { hasMembers } from './type-questions.js';

/** What one function does itself. */
interface Reading {
  readonly throws: boolean;
  /** Whether its result may come from code that cannot be seen, which may throw instead. */
  readonly reliesOnUnseen: boolean;
  readonly calls: readonly { readonly signature: ts.Signature; readonly isResultUsed: boolean }[];
}

/** Unseen code whose result nobody uses is taken for logging. */
export const mayThrow = remembered((checker, rescuer: ts.Signature): boolean => {
  const [used, all] = [new Set([rescuer]), new Set([rescuer])];
  // A Set's iterator visits what is added on the way, so these are queues that ignore cycles.
  for (const signature of used) {
    const { reliesOnUnseen, calls } = readingOf(checker, signature);
    if (reliesOnUnseen) return true;
    for (const call of calls) if (call.isResultUsed) used.add(call.signature);
  }
  for (const signature of all) {
    const { throws, calls } = readingOf(checker, signature);
    if (throws) return true;
    for (const call of calls) all.add(call.signature);
  }
  return false;
});

const readingOf = remembered((checker, signature: ts.Signature): Reading => {
  const { declaration } = signature;
  const body = declaration && 'body' in declaration ? declaration.body : undefined;
  const result = signature.getReturnType();
  const calls: Reading['calls'][number][] = [];
  let throws =
    checker.getAwaitedType(result) === checker.getNeverType() ||
    checker.getTypePredicateOfSignature(signature)?.kind === ts.TypePredicateKind.AssertsIdentifier;
  let reliesOnUnseen = body === undefined && !(declaration && isHarmless(declaration, result));

  function visit(node: ts.Node): void {
    throws ||= ts.isThrowStatement(node);
    if (ts.isCallExpression(node)) readCall(node);
    node.forEachChild(visit);
  }
  function readCall(call: ts.CallExpression): void {
    const callee = call.expression.getText();
    throws ||= /\b(reject|throwError)$|\bassert/.test(callee);
    if (callee === 'Promise.resolve') return;
    const statement = ts.findAncestor(
      call,
      (outer) => outer === declaration || ts.isStatement(outer),
    );
    const isResultUsed = !isForEffect(statement);
    const signatures = checker.getTypeAtLocation(call.expression).getCallSignatures();
    reliesOnUnseen ||= isResultUsed && signatures.length === 0;
    calls.push(...signatures.map((each) => ({ signature: each, isResultUsed })));
  }
  if (body) visit(body);
  return { throws, reliesOnUnseen, calls };
});

function isForEffect(statement: ts.Node | undefined): boolean {
  return (
    statement !== undefined &&
    ts.isExpressionStatement(statement) &&
    !ts.isBinaryExpression(statement.expression)
  );
}

/** The console, RxJS, and the language's own functions, but for such as `fetch` and `JSON.parse`. */
function isHarmless(declaration: ts.Node, result: ts.Type): boolean {
  if (isFromPackage(declaration, 'rxjs')) return true;
  const { parent } = declaration;
  if (ts.isInterfaceDeclaration(parent) && parent.name.text === 'Console') return true;
  const isOfLanguage = /\/lib\.[^/]*d\.ts$/.test(declaration.getSourceFile().fileName);
  return isOfLanguage && !hasMembers(result, 'then') && !(result.flags & ts.TypeFlags.Any);
}
