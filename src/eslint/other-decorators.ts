/** Tells a decorator that surely holds no rule, such as NestJS's `@Get`, from one that might. */

import ts from 'typescript';
import { initializerOf, symbolOf } from './constants.js';
import { isFromDependent, isFromPackage } from './packages.js';
import { remembered } from './remembered.js';
import { isPrimitive } from './type-questions.js';

/** Searches all the code that the decorator refers to, for anything of ours or anything unseen. */
export const mayHoldRules = remembered((checker, decorator: ts.Node): boolean => {
  if (checker.getTypeAtLocation(decorator).getProperty('~rules')) return true;
  const reached = new Set([decorator]);
  // A Set's iterator visits what is added on the way, so this is a queue that ignores cycles.
  for (const code of reached) {
    const further = codeUsedBy(checker, code);
    if (further === 'unsure') return true;
    for (const declaration of further) reached.add(declaration);
  }
  return false;
});

/** The declarations outside a piece of code that it refers to. */
const codeUsedBy = remembered((checker, code: ts.Node): ts.Node[] | 'unsure' => {
  const [nodes, further] = [new Set([code]), new Set<ts.Node>()];
  for (const node of nodes) {
    if (!ts.isTypeNode(node)) node.forEachChild((child) => void nodes.add(child));
    const symbol = ts.isIdentifier(node) ? symbolOf(checker, node) : undefined;
    if (symbol && checker.isUnknownSymbol(symbol)) return 'unsure';
    const declaration = symbol?.valueDeclaration;
    if (!declaration || ts.findAncestor(declaration, (outer) => outer === code)) continue;

    if (isFromPackage(declaration, 'rescata')) return 'unsure';
    if (declaration.getSourceFile().isDeclarationFile) {
      if (isFromDependent(declaration)) return 'unsure';
    } else if (isReadable(declaration)) {
      further.add(declaration);
    } else if (!isContainer(declaration) && !isPrimitive(checker.getTypeAtLocation(node))) {
      return 'unsure';
    }
  }
  return [...further];
});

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
