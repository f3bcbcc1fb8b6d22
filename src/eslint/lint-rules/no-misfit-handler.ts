import ts from 'typescript';
import { hasModifier } from '../constants.js';
import { memberNamedBy } from '../handlers.js';
import { lintRule } from '../lint-rule.js';
import { HANDLER_OPTIONS, listIn, type Rule } from '../read-rules.js';
import {
  admitsUndefined,
  choicesOf,
  hasMembers,
  isPrimitive,
  membersOf,
} from '../type-questions.js';

export const noMisfitHandler = lintRule({
  description: 'Disallow a private or protected handler with parameters that its call cannot fill',
  messages: {
    ensurer:
      'An ensurer that is named gets no arguments, so the parameters of {{name}} are undefined. Use a function instead, as in (self, call) => self.{{name}}(call.args[0]).',
    handler:
      "{{name}} is called with (error, call), which its parameters do not fit. Give it those two, and read the method's arguments from call.args.",
  },
  *find(owner) {
    const { checker } = owner;
    for (const { node, allRules } of owner.methods) {
      for (const rule of allRules) {
        for (const [option, handler] of rule.options) {
          const member = HANDLER_OPTIONS.includes(option) && memberNamedBy(owner, node, handler);
          if (!member || !isHidden(member)) continue;
          const isEnsurer = rule.kind === 'Ensure' || option === 'ensuring';
          const misfits = isEnsurer ? [] : [misfitsError(checker, rule, node), misfitsCall];
          if (!cannotBeCalled(checker, member, misfits)) continue;
          yield {
            at: rule.decorator,
            messageId: isEnsurer ? 'ensurer' : 'handler',
            data: { name: member.name },
          };
        }
      }
    }
  },
});

/** Whether a parameter of this type surely cannot take one of the handler's arguments. */
type Misfits = (type: ts.Type) => boolean;

/** The compiler checks a public handler. */
function isHidden({ valueDeclaration }: ts.Symbol): boolean {
  return (
    valueDeclaration !== undefined &&
    hasModifier(valueDeclaration, ts.ModifierFlags.NonPublicAccessibilityModifier)
  );
}

/** There is one test for each argument that is passed. Any further parameter gets `undefined`. */
function cannotBeCalled(
  checker: ts.TypeChecker,
  handler: ts.Symbol,
  misfits: readonly Misfits[],
): boolean {
  function cannotFill(parameter: ts.Symbol, index: number): boolean {
    const type = checker.getTypeOfSymbol(parameter);
    if (!isRequired(parameter.valueDeclaration) || admitsUndefined(type)) return false;
    return misfits[index]?.(type) ?? true;
  }
  const signatures = checker.getTypeOfSymbol(handler).getCallSignatures();
  return signatures.length > 0 && signatures.every(({ parameters }) => parameters.some(cannotFill));
}

function isRequired(parameter: ts.Node | undefined): boolean {
  return (
    parameter !== undefined &&
    ts.isParameter(parameter) &&
    !parameter.questionToken &&
    !parameter.initializer &&
    !parameter.dotDotDotToken
  );
}

/** Programs that work annotate the error loosely, so any object will do but the method's own argument. */
function misfitsError(checker: ts.TypeChecker, rule: Rule, method: ts.MethodDeclaration): Misfits {
  // `matching` may pick thrown strings, and under `until` the handler may get a result.
  const matchers = listIn(checker, rule, 'in').map((each) => checker.getTypeAtLocation(each));
  if (rule.options.has('until') || matchers.some(mayMatchPrimitive)) return () => false;
  const argumentTypes = method.parameters.map((each) => checker.getTypeAtLocation(each));
  const isArgument = (type: ts.Type): boolean =>
    type === argumentTypes[0] && membersOf(type).length > 0 && !hasMembers(type, 'message');
  return (type) => isPrimitive(type) || isArgument(type);
}

/** The argument of our type `Matcher` is that of the handler's error. */
function mayMatchPrimitive(matcher: ts.Type): boolean {
  if (!hasMembers(matcher, '~find')) return admitsUndefined(matcher);
  return !(matcher as ts.TypeReference).typeArguments?.every((match) =>
    hasMembers(match, 'message'),
  );
}

const MEMBERS_OF_CALL = ['self', 'name', 'args', 'attempts', 'thrown', 'yielded'];

function misfitsCall(type: ts.Type): boolean {
  const needsMore = (choice: ts.Type): boolean =>
    membersOf(choice).some((name) => !MEMBERS_OF_CALL.includes(name));
  return isPrimitive(type) || choicesOf(type).every(needsMore);
}
