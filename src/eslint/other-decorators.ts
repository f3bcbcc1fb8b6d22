/** Tells a decorator that surely holds no rule, such as NestJS's `@Get`, from one that might. */

import ts from 'typescript';
import { initializerOf, symbolOf } from './constants.js';
import { isFromDependent, isFromPackage } from './packages.js';
import { isPrimitive } from './type-questions.js';

/** Searches all the code that the decorator refers to, for anything of ours or anything unseen. */
export function mayHoldRules(checker: ts.TypeChecker, decorator: ts.Node): boolean {
  if (checker.getTypeAtLocation(decorator).getProperty('~rules')) return true;
  const reached = new Set([decorator]);
  // A Set's iterator visits what is added on the way, so this is a queue that ignores cycles.
  for (const node of reached) {
    if (!ts.isTypeNode(node)) node.forEachChild((child) => void reached.add(child));
    const symbol = ts.isIdentifier(node) ? symbolOf(checker, node) : undefined;
    if (symbol && checker.isUnknownSymbol(symbol)) return true;
    const declaration = symbol?.valueDeclaration;
    if (!declaration || ts.findAncestor(declaration, (outer) => reached.has(outer))) continue;

    if (isFromPackage(declaration, 'rescata')) return true;
    if (declaration.getSourceFile().isDeclarationFile) {
      if (isFromDependent(declaration)) return true;
    } else if (isReadable(declaration)) {
      reached.add(declaration);
    } else if (!isContainer(declaration) && !isPrimitive(checker.getTypeAtLocation(node))) {
      return true;
    }
  }
  return false;
}

function isReadable(declaration: ts.Declaration): boolean {
  if (ts.isFunctionLike(declaration)) {
    return 'body' in declaration && declaration.body !== undefined;
  }
  return ts.isObjectLiteralElement(declaration) || initializerOf(declaration) !== undefined;
}

/** Of a class, an enum or a module, only the members that the decorator names are searched. */
function isContainer(declaration: ts.Declaration): boolean {
  return (
    ts.isClassLike(declaration) || ts.isEnumDeclaration(declaration) || ts.isSourceFile(declaration)
  );
}
