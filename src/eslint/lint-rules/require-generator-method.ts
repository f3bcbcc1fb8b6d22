import ts from 'typescript';
import { hasModifier } from '../constants.js';
import { lintRule } from '../lint-rule.js';
import { choicesOf, hasMembers, resultOf } from '../type-questions.js';

export const requireGeneratorMethod = lintRule({
  description:
    'Require a method with rules to be a generator if it returns a generator or an async iterable',
  messages: {
    notAGenerator:
      'The rules for {{name}} end when it returns, so they never see the errors of the iteration. Write it as a generator, with {{star}}, and pass the values on with yield*.',
  },
  *find({ checker, node: classNode, methods }) {
    for (const { node, allRules } of methods) {
      if (node.asteriskToken || hasModifier(node, ts.ModifierFlags.Async)) continue;
      if (allRules.every(({ kind }) => kind === 'FollowObservables')) continue;
      const result = resultOf(checker, node);
      // A method that gives its own object, for chaining, starts no iteration.
      if (result.getSymbol()?.valueDeclaration === classNode) continue;
      if (!choicesOf(result).every(isIteration)) continue;
      const star = hasMembers(result, '@asyncIterator') ? 'async *' : '*';
      yield {
        at: node.name,
        messageId: 'notAGenerator',
        data: { name: node.name.getText(), star },
      };
    }
  },
});

/**
 * A query builder may be iterable too, and the rules follow that when it is awaited. The caller of a
 * Node or web stream needs members that a generator lacks.
 */
function isIteration(type: ts.Type): boolean {
  if (['then', 'pipe', 'getReader'].some((name) => hasMembers(type, name))) return false;
  return hasMembers(type, '@asyncIterator') || hasMembers(type, '@iterator', 'next', 'throw');
}
