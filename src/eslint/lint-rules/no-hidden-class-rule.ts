import { givesFallback } from '../handlers.js';
import { lintRule } from '../lint-rule.js';
import { mayTakeTranslation, takesAllOf } from '../matchers.js';
import type { Method, Rule, RuledClass } from '../read-rules.js';

export const noHiddenClassRule = lintRule({
  description: "Disallow a method's @Rescue that leaves nothing for its class's @Retry or @Report",
  messages: {
    neverRetried:
      "This @Rescue acts first and takes every error that the class's @Retry is for, so {{name}} is never retried. Put the @Retry on the method too, or share both rules as a policy.",
    neverReported:
      "This @Rescue acts first and takes every error that the class's @Report is for, so a failure of {{name}} is never reported. Put the @Report on the method too, or share both rules as a policy.",
  },
  *find(owner) {
    for (const method of owner.methods) {
      for (const classRule of method.classRules.filter(waitsForErrors)) {
        const rescue = rescueThatHides(owner, method, classRule);
        if (rescue === undefined) continue;
        const messageId = classRule.kind === 'Retry' ? 'neverRetried' : 'neverReported';
        yield { at: rescue.decorator, messageId, data: { name: method.node.name.getText() } };
      }
    }
  },
});

/** A rule with `until` still has the fallback to judge. */
function waitsForErrors({ kind, options }: Rule): boolean {
  return kind === 'Report' || (kind === 'Retry' && !options.has('until'));
}

function rescueThatHides(
  owner: RuledClass,
  { node, scope }: Method,
  classRule: Rule,
): Rule | undefined {
  const takesAll = (rule: Rule): boolean => takesAllOf(owner.checker, rule, classRule);
  const rescues = scope.rules.filter(({ kind }) => kind === 'Rescue');
  const hiding = rescues.find((rule) => isUnconditional(rule) && takesAll(rule));
  if (hiding === undefined) return undefined;

  const isCured = scope.rules.some((rule) => rule.kind === classRule.kind && takesAll(rule));
  // Any rescue of the scope may win an error, and hand the class rule another.
  const leavesNothing = (rule: Rule): boolean =>
    givesFallback(owner, node, rule) || (classRule.kind === 'Retry' && endsRetries(owner, rule));
  return !isCured && rescues.every(leavesNothing) && !scope.mayHaveMore() ? hiding : undefined;
}

function isUnconditional({ options }: Rule): boolean {
  return !options.has('when') && !options.has('unless');
}

/** Whether a rule's `as` makes an error that no `@Retry` of the class takes. */
function endsRetries({ checker, scope }: RuledClass, { options }: Rule): boolean {
  const as = options.get('as');
  if (as === undefined || scope.mayHaveMore()) return false;
  return !scope.rules.some(
    (rule) => rule.kind === 'Retry' && mayTakeTranslation(checker, rule, as),
  );
}
