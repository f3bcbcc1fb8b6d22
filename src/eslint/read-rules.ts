/** Reads the rules of a class and of its methods. It gives only those that it is sure of. */

import ts from 'typescript';
import {
  isStatic,
  itemsOf,
  ourNameOf,
  propertiesOf,
  stringOf,
  symbolOf,
  valueOf,
  type Properties,
} from './constants.js';
import { mayHoldRules } from './other-decorators.js';
import { remembered } from './remembered.js';

const KINDS = ['Rescue', 'Retry', 'Report', 'Ensure', 'FollowObservables'] as const;

/** The options that may hold a method's name. */
export const HANDLER_OPTIONS = ['with', 'as', 'ensuring', 'before'];

export interface Rule {
  readonly kind: (typeof KINDS)[number];
  /** The decorator that applies it, in the file that is being linted. */
  readonly decorator: ts.Decorator;
  /** Each has been followed to its value. */
  readonly options: Properties;
}

export interface Scope {
  readonly rules: readonly Rule[];
  /** Whether the decorators may hold further rules, which could not be read. */
  readonly mayHaveMore: () => boolean;
}

export interface Method {
  readonly node: ts.MethodDeclaration;
  readonly scope: Scope;
  /** The rules of its class that apply to it. */
  readonly classRules: readonly Rule[];
  /** Its own rules, and then those of its class. */
  readonly allRules: readonly Rule[];
}

export interface RuledClass {
  readonly checker: ts.TypeChecker;
  readonly node: ts.ClassLikeDeclaration;
  readonly scope: Scope;
  /** The methods that are written in the class, and that some rule applies to. */
  readonly methods: readonly Method[];
}

/** The checkers of programs with legacy decorators, which throw if asked about one on a #private member. */
const legacyCheckers = new WeakSet<ts.TypeChecker>();

export function readClass(program: ts.Program, node: ts.ClassLikeDeclaration): RuledClass {
  const checker = program.getTypeChecker();
  if (program.getCompilerOptions().experimentalDecorators) legacyCheckers.add(checker);
  const scope = scopeOf(checker, node);
  let handlers: Handlers | undefined;

  function classRulesOf(method: ts.MethodDeclaration): Rule[] {
    if (!ts.isIdentifier(method.name) && !ts.isStringLiteral(method.name)) return [];
    const name = method.name.text;
    return scope.rules.filter((rule) => {
      if (!selects(checker, rule, method, name)) return false;
      if (rule.kind === 'FollowObservables') return true;
      // Class rules skip a handler, and a rule that could not be read may name any method as one.
      handlers ??= handlersOf(checker, node);
      return !handlers.names.has(name) && (isNamedBy(checker, rule, name) || !handlers.mayBeMore);
    });
  }

  function readMethod(method: ts.MethodDeclaration): Method {
    const own = scopeOf(checker, method);
    const classRules = classRulesOf(method);
    return { node: method, scope: own, classRules, allRules: [...own.rules, ...classRules] };
  }

  const methods = node.members
    .filter(ts.isMethodDeclaration)
    .filter((method) => method.body !== undefined)
    .map(readMethod)
    .filter(({ allRules }) => allRules.length > 0);
  return { checker, node, scope, methods };
}

export function decoratorsOf(node: ts.Node): readonly ts.Decorator[] {
  return (ts.canHaveDecorators(node) && ts.getDecorators(node)) || [];
}

const scopeOf = remembered((checker, node: ts.NamedDeclaration): Scope => {
  const isUnreadable =
    legacyCheckers.has(checker) && node.name && ts.isPrivateIdentifier(node.name);
  const rulesInPolicy = (value: ts.Node): readonly ts.Node[] | undefined =>
    ts.isCallExpression(value) && ourNameOf(checker, value.expression) === 'policy'
      ? value.arguments
      : undefined;

  const rules: Rule[] = [];
  const unread: ts.Node[] = [];
  for (const decorator of isUnreadable ? [] : decoratorsOf(node)) {
    for (const value of itemsOf(checker, decorator.expression, rulesInPolicy)) {
      const rule = ruleOf(checker, value, decorator);
      if (rule) rules.push(rule);
      else unread.push(value);
    }
  }
  return { rules, mayHaveMore: () => unread.some((value) => mayHoldRules(checker, value)) };
});

function ruleOf(
  checker: ts.TypeChecker,
  value: ts.Node,
  decorator: ts.Decorator,
): Rule | undefined {
  if (!ts.isCallExpression(value)) return undefined;
  const name = ourNameOf(checker, value.expression);
  const kind = KINDS.find((each) => each === name);
  const options = kind && optionsOf(checker, value.arguments[0]);
  return options && { kind, decorator, options };
}

function optionsOf(checker: ts.TypeChecker, argument: ts.Node | undefined): Properties | undefined {
  if (argument === undefined) return new Map();
  const value = valueOf(checker, argument);
  const written = propertiesOf(value);
  if (written === undefined) {
    return isHandler(checker, value) ? new Map([['with', value]]) : undefined;
  }
  const options = [...written].map(([key, each]) => [key, valueOf(checker, each)] as const);
  return new Map(
    options.filter(([, each]) => !(ts.isIdentifier(each) && each.text === 'undefined')),
  );
}

function isHandler(checker: ts.TypeChecker, value: ts.Node): boolean {
  const type = checker.getTypeAtLocation(value);
  return type.isStringLiteral() || type.getCallSignatures().length > 0;
}

/** The linter's counterpart of `rulesFor`, in `registry/selection.ts`. If in doubt, it says no. */
function selects(
  checker: ts.TypeChecker,
  rule: Rule,
  method: ts.MethodDeclaration,
  name: string,
): boolean {
  const { kind, options } = rule;
  const answersOf = (option: string): (boolean | undefined)[] =>
    listIn(checker, rule, option).map((selector) => fitsName(checker, selector, name));

  if ((options.get('static')?.getText() ?? 'false') !== String(isStatic(method))) return false;
  if (options.has('only') && !answersOf('only').includes(true)) return false;
  if (answersOf('except').some((answer) => answer !== false)) return false;
  if (kind !== 'Retry' || method.asteriskToken === undefined) return true;
  return isNamedBy(checker, rule, name) && !options.has('until');
}

/** `undefined` if the selector cannot be read. */
function fitsName(checker: ts.TypeChecker, selector: ts.Node, name: string): boolean | undefined {
  if (!ts.isRegularExpressionLiteral(selector)) {
    const text = stringOf(checker, selector);
    return text === undefined ? undefined : text === name;
  }
  const end = selector.text.lastIndexOf('/');
  try {
    return new RegExp(selector.text.slice(1, end), selector.text.slice(end + 1)).test(name);
  } catch {
    return undefined;
  }
}

function isNamedBy(checker: ts.TypeChecker, rule: Rule, name: string): boolean {
  return listIn(checker, rule, 'only').some((selector) => stringOf(checker, selector) === name);
}

/** The items of an option that takes one value or an array. */
export function listIn(checker: ts.TypeChecker, { options }: Rule, option: string): ts.Node[] {
  const list = options.get(option);
  return list === undefined ? [] : itemsOf(checker, list);
}

interface Handlers {
  readonly names: ReadonlySet<string | undefined>;
  readonly mayBeMore: boolean;
}

/** The methods that any rule of a class, or of its parents, names as handlers. */
function handlersOf(checker: ts.TypeChecker, node: ts.ClassLikeDeclaration): Handlers {
  const lineage = new Set([node]);
  for (const { heritageClauses } of lineage) {
    const clause = heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
    const base = clause?.types[0];
    const parent = base && symbolOf(checker, base.expression)?.valueDeclaration;
    if (parent && ts.isClassLike(parent)) lineage.add(parent);
  }
  const each = [...lineage].map((type) => ownHandlersOf(checker, type));
  return {
    names: new Set(each.flatMap(({ names }) => [...names])),
    mayBeMore: each.some(({ mayBeMore }) => mayBeMore),
  };
}

const ownHandlersOf = remembered((checker, type: ts.ClassLikeDeclaration): Handlers => {
  const scopes = [type, ...type.members].map((node) => scopeOf(checker, node));
  const handlers = scopes
    .flatMap(({ rules }) => rules)
    .flatMap((rule) => HANDLER_OPTIONS.flatMap((option) => listIn(checker, rule, option)));
  return {
    names: new Set(handlers.map((handler) => stringOf(checker, handler))),
    mayBeMore: scopes.some((scope) => scope.mayHaveMore()),
  };
});
