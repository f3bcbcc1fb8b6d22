/** Compares what is written in the `in` of rules. */

import ts from 'typescript';
import { ourNameOf, propertiesOf, symbolOf, valueOf } from './constants.js';
import { listIn, type Rule } from './read-rules.js';

/** Whether one rule has no `in`, or lists every matcher of the other. */
export function takesAllOf(checker: ts.TypeChecker, rule: Rule, other: Rule): boolean {
  const matchers = listIn(checker, rule, 'in');
  if (!rule.options.has('in') || matchers.some((each) => isCatchAll(checker, each))) return true;
  const isListed = (wanted: ts.Node): boolean =>
    matchers.some((each) => isSame(checker, each, wanted));
  return other.options.has('in') && listIn(checker, other, 'in').every(isListed);
}

function isCatchAll(checker: ts.TypeChecker, matcher: ts.Node): boolean {
  return matcher.getText() === 'Error' || ourNameOf(checker, matcher) === 'anything';
}

/** No real matcher is nested deeper. A constant that holds itself would never end. */
const DEEPEST = 6;

/** Whether two expressions are the same value, or are built alike from the same values. */
function isSame(checker: ts.TypeChecker, first: ts.Node, second: ts.Node, depth = 0): boolean {
  const [one, other] = [valueOf(checker, first), valueOf(checker, second)];
  if (one === other) return true;
  if (ts.isLiteralExpression(one) && ts.isLiteralExpression(other)) {
    return one.kind === other.kind && one.text === other.text;
  }
  const [parts, others] = [partsOf(one), partsOf(other)];
  if (parts && others) {
    const isAlike = ([key, part]: [string, ts.Node]): boolean => {
      const counterpart = others.get(key);
      return counterpart !== undefined && isSame(checker, part, counterpart, depth + 1);
    };
    return (
      depth < DEEPEST &&
      one.kind === other.kind &&
      parts.size === others.size &&
      [...parts].every(isAlike)
    );
  }
  if (ts.isToken(one) && !ts.isIdentifier(one)) return one.kind === other.kind;
  const symbol = symbolOf(checker, one);
  return symbol !== undefined && symbol === symbolOf(checker, other);
}

function partsOf(node: ts.Node): ReadonlyMap<string, ts.Node> | undefined {
  const numbered = (parts: readonly ts.Node[]): Map<string, ts.Node> =>
    new Map(Object.entries([...parts]));
  if (ts.isArrayLiteralExpression(node)) return numbered(node.elements);
  return ts.isCallExpression(node)
    ? numbered([node.expression, ...node.arguments])
    : propertiesOf(node);
}

/** Whether a rule might take the error that the `as` of another rule makes. */
export function mayTakeTranslation(checker: ts.TypeChecker, rule: Rule, as: ts.Node): boolean {
  const error = instanceOf(checker, classMadeBy(as));
  if (error === undefined || !rule.options.has('in')) return true;
  return listIn(checker, rule, 'in').some((matcher) => mayMatch(checker, matcher, error));
}

/** A function's return type would not do, as it may give a subclass. */
function classMadeBy(as: ts.Node): ts.Node {
  return ts.isArrowFunction(as) && ts.isNewExpression(as.body) ? as.body.expression : as;
}

function instanceOf(checker: ts.TypeChecker, node: ts.Node): ts.Type | undefined {
  const prototype = checker.getTypeAtLocation(node).getProperty('prototype');
  const instance = prototype && checker.getTypeOfSymbol(prototype);
  // The `prototype` of a plain function is `any`, which has no symbol.
  return instance?.getSymbol() && instance;
}

/** The properties by which `transient` and `networkError` know an error that a user has made. */
const HTTP_SIGNS = ['status', 'statusCode', 'response', 'code'];

function mayMatch(checker: ts.TypeChecker, matcher: ts.Node, error: ts.Type): boolean {
  const matched = instanceOf(checker, matcher);
  if (matched !== undefined) return mayExtend(checker, error, matched.symbol);
  const isOfHttp = ['transient', 'networkError'].some(
    (name) => name === ourNameOf(checker, matcher),
  );
  const keys = isOfHttp ? HTTP_SIGNS : propertiesOf(matcher)?.keys();
  return keys === undefined || [...keys].some((key) => error.getProperty(key));
}

/** It goes by declarations, as most error classes are alike to the compiler. */
function mayExtend(checker: ts.TypeChecker, type: ts.Type, parent: ts.Symbol): boolean {
  const symbol = type.getSymbol();
  const bases = symbol && checker.getDeclaredTypeOfSymbol(symbol).getBaseTypes();
  return (
    symbol === parent ||
    bases === undefined ||
    bases.some((base) => mayExtend(checker, base, parent))
  );
}
