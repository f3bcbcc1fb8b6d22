import type ts from 'typescript';
import { isStatic } from '../constants.js';
import { lintRule } from '../lint-rule.js';
import { isFromPackage } from '../packages.js';
import type { Rule, Scope } from '../read-rules.js';
import { choicesOf, hasMembers, resultOf } from '../type-questions.js';

export const requireFollowObservables = lintRule({
  description:
    'Require @FollowObservables() beside the rules for a method that returns an Observable',
  messages: {
    onMethod:
      'The rules on {{name}} never see the errors of the Observable that it returns. Add @FollowObservables() to the method.',
    onClass:
      "The class's rules never see the errors of the Observable that {{name}} returns. Add @FollowObservables() to the class.",
    onStaticSide:
      "The class's rules cannot follow the Observable of the static method {{name}}. Move them to the method, and add @FollowObservables() there.",
  },
  *find({ checker, scope: classScope, methods }) {
    for (const { node, scope, classRules } of methods) {
      if (!choicesOf(resultOf(checker, node)).every(isFollowable)) continue;
      const place = { at: node.name, data: { name: node.name.getText() } };
      if (lacksFollowing(scope.rules, scope)) yield { ...place, messageId: 'onMethod' };
      if (lacksFollowing(classRules, classScope)) {
        yield { ...place, messageId: isStatic(node) ? 'onStaticSide' : 'onClass' };
      }
    }
  },
});

/** A `Subject` or a `connectable` is never followed, so there is nothing to add for one. */
function isFollowable(type: ts.Type): boolean {
  const isOfRxjs = isFromPackage(type.getProperty('pipe')?.declarations?.[0], 'rxjs');
  return isOfRxjs && !hasMembers(type, 'next') && !hasMembers(type, 'connect');
}

function lacksFollowing(rules: readonly Rule[], scope: Scope): boolean {
  const follows = rules.some(({ kind }) => kind === 'FollowObservables');
  return rules.length > 0 && !follows && !scope.mayHaveMore();
}
