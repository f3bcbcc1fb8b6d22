import ts from 'typescript';
import { propertiesOf, stringOf, symbolOf, valueOf } from '../constants.js';
import { givesFallback } from '../handlers.js';
import { lintRule } from '../lint-rule.js';
import { decoratorsOf, type Rule } from '../read-rules.js';

export const noRuleInsideTransaction = lintRule({
  description: 'Disallow a @Retry or a fallback below @Transactional',
  messages: {
    retry:
      'This @Retry runs inside the transaction, which the first error may have aborted, so each further attempt fails too. Move it above the outermost transaction.',
    rescue:
      'This @Rescue runs inside the transaction, so the caller is told of a success while the work is rolled back or half committed. Move it above the outermost transaction.',
  },
  *find(owner) {
    for (const { node, scope } of owner.methods) {
      const transactional = decoratorsOf(node).find((each) =>
        opensTransaction(owner.checker, each),
      );
      if (transactional === undefined) continue;
      for (const rule of scope.rules.filter(({ decorator }) => decorator.pos > transactional.pos)) {
        if (retriesErrors(rule)) yield { at: rule.decorator, messageId: 'retry' };
        if (givesFallback(owner, node, rule)) yield { at: rule.decorator, messageId: 'rescue' };
      }
    }
  },
});

/** Many libraries have one, so it is known by its name: as it is written, or as it was exported. */
function opensTransaction(checker: ts.TypeChecker, { expression }: ts.Decorator): boolean {
  const isCall = ts.isCallExpression(expression);
  const callee = isCall ? expression.expression : expression;
  if (![callee.getText(), symbolOf(checker, callee)?.name].includes('Transactional')) return false;
  return !isCall || !expression.arguments.some((each) => mayStayOutside(checker, each));
}

/** Two kinds of propagation run the method outside any transaction. One that cannot be read may be either. */
function mayStayOutside(checker: ts.TypeChecker, argument: ts.Node): boolean {
  const given = valueOf(checker, argument);
  const options = propertiesOf(given);
  const propagation = options ? options.get('propagation') : given;
  if (propagation === undefined) return false;
  const value = valueOf(checker, propagation);
  const declaration = symbolOf(checker, value)?.valueDeclaration;
  const word =
    declaration && ts.isEnumMember(declaration)
      ? declaration.name.getText()
      : stringOf(checker, value);
  return word === undefined || /^(never|not_?supported)$/i.test(word);
}

/** `until` with a `when` is the way to retry only results. */
function retriesErrors({ kind, options }: Rule): boolean {
  return kind === 'Retry' && !(options.has('until') && options.has('when'));
}
