/** What the lint rules ask of a type. */

import ts from 'typescript';

/** The types that a value may have: those of a union, or else just the one. */
export function choicesOf(type: ts.Type): readonly ts.Type[] {
  return type.isUnion() ? type.types : [type];
}

export function isPrimitive(type: ts.Type): boolean {
  const { StringLike, NumberLike, BigIntLike, BooleanLike, ESSymbolLike, Null, Undefined } =
    ts.TypeFlags;
  const flags =
    StringLike | NumberLike | BigIntLike | BooleanLike | ESSymbolLike | Null | Undefined;
  return choicesOf(type).every((choice) => choice.flags & flags);
}

/** `any` and `unknown` do too. */
export function admitsUndefined(type: ts.Type): boolean {
  const { Any, Unknown, Void, Undefined } = ts.TypeFlags;
  return choicesOf(type).some((choice) => choice.flags & (Any | Unknown | Void | Undefined));
}

/** The names of the members that a value surely has. `Symbol.iterator` is written `@iterator`. */
export function membersOf(type: ts.Type): string[] {
  return type
    .getApparentProperties()
    .filter((member) => !(member.flags & ts.SymbolFlags.Optional))
    .map(({ name }) => name.replace(/^__(@\w+)@\d+$/, '$1'));
}

export function hasMembers(type: ts.Type, ...names: string[]): boolean {
  const members = membersOf(type);
  return names.every((name) => members.includes(name));
}

/** What a method returns, as declared or inferred, but for `null` and `undefined`. */
export function resultOf(checker: ts.TypeChecker, method: ts.MethodDeclaration): ts.Type {
  // The cast: only a declaration in a JSDoc comment can lack a signature.
  const signature = checker.getSignatureFromDeclaration(method) as ts.Signature;
  return signature.getReturnType().getNonNullableType();
}
