import ts from 'typescript';
import { rescuerOf } from '../handlers.js';
import { lintRule } from '../lint-rule.js';
import { admitsUndefined, choicesOf, hasMembers, membersOf, resultOf } from '../type-questions.js';

export const requireYieldingRescuer = lintRule({
  description: "Require a generator's rescuer to yield its values, and not to return them",
  messages: {
    yieldsNothing:
      "The rescuer's result becomes the return value of {{name}}, which a loop ignores, so the caller gets an empty success. Make the rescuer a generator, and yield the values.",
  },
  *find(owner) {
    const { checker } = owner;
    function givesValues(rescuer: ts.Signature): boolean {
      const result = checker.getAwaitedType(rescuer.getReturnType());
      return result !== undefined && choicesOf(result).some(holdsValues);
    }

    for (const { node, allRules } of owner.methods) {
      if (!node.asteriskToken || mayReturnValue(resultOf(checker, node))) continue;
      for (const rule of allRules) {
        if (!rescuerOf(owner, node, rule).some(givesValues)) continue;
        yield {
          at: rule.decorator,
          messageId: 'yieldsNothing',
          data: { name: node.name.getText() },
        };
      }
    }
  },
});

/** In the standard types, the second argument is that of the return value. */
function mayReturnValue(generator: ts.Type): boolean {
  const name = generator.getSymbol()?.name;
  if (!/^(Async)?(Generator|Iterable|Iterator|IterableIterator)$/.test(String(name))) return true;
  const returned = (generator as ts.TypeReference).typeArguments?.[1];
  return returned !== undefined && !choicesOf(returned).every(admitsUndefined);
}

/** A string, or a collection that may have items. What is declared as a mere iterable may be a generator. */
function holdsValues(type: ts.Type): boolean {
  const isEmpty = type.getNumberIndexType()?.flags === ts.TypeFlags.Never;
  if (isEmpty || !hasMembers(type, '@iterator') || hasMembers(type, 'next')) return false;
  return membersOf(type).some((name) => !name.startsWith('@'));
}
