/** Follows an expression to the value that was written for it, through constants and across files. */

import ts from 'typescript';
import { isFromPackage } from './packages.js';

export type Properties = ReadonlyMap<string, ts.Node>;

/** What a name refers to, past any imports. */
export function symbolOf(checker: ts.TypeChecker, node: ts.Node): ts.Symbol | undefined {
  const symbol = ts.isShorthandPropertyAssignment(node.parent)
    ? checker.getShorthandAssignmentValueSymbol(node.parent)
    : checker.getSymbolAtLocation(node);
  return symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** The name under which rescata declares this value, whatever it is called here. */
export function ourNameOf(checker: ts.TypeChecker, node: ts.Node): string | undefined {
  const symbol = symbolOf(checker, valueOf(checker, node));
  return isFromPackage(symbol?.valueDeclaration, 'rescata') ? symbol?.name : undefined;
}

/** The furthest that an expression can be followed. A program that is being typed may have cycles. */
export function valueOf(
  checker: ts.TypeChecker,
  node: ts.Node,
  seen = new Set<ts.Node>(),
): ts.Node {
  if (seen.has(node)) return node;
  seen.add(node);
  const memberOf = (object: ts.Node, key: ts.Node): ts.Node | undefined =>
    propertiesOf(valueOf(checker, object, seen))?.get(key.getText());

  function stepFrom(): ts.Node | undefined {
    if (isWrapper(node)) return node.expression;
    if (ts.isCallExpression(node)) {
      return node.expression.getText() === 'Object.freeze' ? node.arguments[0] : undefined;
    }
    const declaration = symbolOf(checker, node)?.valueDeclaration;
    if (isFromPackage(declaration, 'rescata')) return undefined;
    if (declaration && ts.isBindingElement(declaration) && !declaration.initializer) {
      const object = initializerOf(declaration.parent.parent);
      return object && memberOf(object, declaration.propertyName ?? declaration.name);
    }
    const initializer = declaration && initializerOf(declaration);
    if (initializer !== undefined || !ts.isPropertyAccessExpression(node)) return initializer;
    return memberOf(node.expression, node.name);
  }

  const next = stepFrom();
  return next === undefined ? node : valueOf(checker, next, seen);
}

function isWrapper(node: ts.Node): node is ts.Node & { readonly expression: ts.Expression } {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isAsExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node)
  );
}

/** What a constant holds: a `const`, a `readonly` field or a default export. */
export function initializerOf(declaration: ts.Node): ts.Node | undefined {
  if (ts.isExportAssignment(declaration)) return declaration.expression;
  if (ts.isVariableDeclaration(declaration)) {
    return declaration.parent.flags & ts.NodeFlags.Const ? declaration.initializer : undefined;
  }
  if (!ts.isPropertyDeclaration(declaration)) return undefined;
  return hasModifier(declaration, ts.ModifierFlags.Readonly) ? declaration.initializer : undefined;
}

export function hasModifier(declaration: ts.Declaration, flags: ts.ModifierFlags): boolean {
  return (ts.getCombinedModifierFlags(declaration) & flags) !== 0;
}

export function isStatic(method: ts.MethodDeclaration): boolean {
  return hasModifier(method, ts.ModifierFlags.Static);
}

/** The properties of an object literal, unless a spread, a getter or a computed key hides some. */
export function propertiesOf(node: ts.Node): Properties | undefined {
  if (!ts.isObjectLiteralExpression(node)) return undefined;
  const properties = new Map<string, ts.Node>();
  for (const property of node.properties) {
    if (ts.isSpreadAssignment(property) || ts.isAccessor(property)) return undefined;
    const { name } = property;
    if (ts.isComputedPropertyName(name)) return undefined;
    if (ts.isPropertyAssignment(property)) properties.set(name.text, property.initializer);
    else properties.set(name.text, ts.isMethodDeclaration(property) ? property : name);
  }
  return properties;
}

/** The values in a list, which may be nested or spread. `partsOf` knows any other kind of list. */
export function itemsOf(
  checker: ts.TypeChecker,
  list: ts.Node,
  partsOf?: (node: ts.Node) => readonly ts.Node[] | undefined,
): ts.Node[] {
  const seen = new Set<ts.Node>();
  function flatten(node: ts.Node): ts.Node[] {
    const value = valueOf(checker, ts.isSpreadElement(node) ? node.expression : node);
    if (seen.has(value)) return [];
    seen.add(value);
    const parts = ts.isArrayLiteralExpression(value) ? value.elements : partsOf?.(value);
    return parts?.flatMap(flatten) ?? [value];
  }
  return flatten(list);
}

/** The type also knows an enum's member, and a constant of another package. */
export function stringOf(checker: ts.TypeChecker, value: ts.Node): string | undefined {
  const type = checker.getTypeAtLocation(value);
  return type.isStringLiteral() ? type.value : undefined;
}
