/** Refuses a class rule that covers methods which its author may not have meant. */

import type { Name } from '../language/values.js';
import { describe, describeRule } from '../rules/describe.js';
import { InvalidRuleError, located } from '../rules/refusal.js';
import type { Rule } from '../rules/rule.js';
import { coverageOf, type Covered } from './coverage.js';
import { isRescuable } from './hierarchy.js';
import { classOf } from './holders.js';
import { refuseOnGenerator } from './member-rules.js';
import { isNamed, itemsOf } from './selection.js';
import { usedAmong } from './uses.js';

export function refuseUnsafeRules(holder: object): void {
  const coverage = coverageOf(holder);
  for (const [rule, declaredOn] of new Map(coverage.map((each) => [each.rule, each.declaredOn]))) {
    const covered = coverage.filter((each) => each.rule === rule);
    const unnamed = covered.filter(({ name }) => !isNamed(rule, name));
    const sentence =
      whyNotInherited(rule, unnamed) ?? whyNotOnHelpers(rule, unnamed, holder, declaredOn);
    if (sentence !== undefined) throw new InvalidRuleError(located(holder, undefined, sentence));
    for (const { name, method } of covered) {
      refuseOnGenerator(method, { owner: holder, name }, [rule]);
    }
  }
}

/** A library's base class may have hundreds. */
const MOST_LISTED = 10;

function whyNotInherited(rule: Rule, unnamed: readonly Covered[]): string | undefined {
  if (rule.inherited !== undefined || rule.kind === 'FollowObservables') return undefined;
  const names = unnamed.filter(({ isInherited }) => isInherited).map(({ name }) => name);
  if (names.length === 0) return undefined;
  const more = names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : '';
  return [
    `${describeRule(rule)} would also cover inherited methods: ${listOf(names.slice(0, MOST_LISTED))}${more}. Choose one:`,
    'Add inherited: false, to leave them out.',
    'Add inherited: true, to cover them, even those that the parent calls in the middle of its work.',
    'Name the methods that you mean in "only".',
  ].join('\n- ');
}

function whyNotOnHelpers(
  rule: Rule,
  unnamed: readonly Covered[],
  holder: object,
  declaredOn: object,
): string | undefined {
  const changesNothing = rule.kind === 'Report' || rule.kind === 'FollowObservables';
  if (changesNothing || rule.helpers || rule.outermost || unnamed.length === 0) return undefined;
  const names = usedAmong(
    unnamed.map(({ name }) => name),
    holder,
  );
  if (names.length === 0) return undefined;
  // A parent's rule can name a subclass's method only under `Rescuable()`.
  const canName = isRescuable(classOf(declaredOn)) || names.every((name) => name in declaredOn);
  const cures = [
    canName &&
      `Add except: ${describe([...itemsOf(rule.except), ...names])}, if they are helpers. The rule then skips them for outside callers too.`,
    !rule.static && 'Use guard(instance, rule) in its place, to act only on calls from outside.',
    `Add helpers: true${canName ? ', or name them in "only"' : ''}, to act on the class's own calls too.`,
  ];
  return [
    `${describeRule(rule)} would also cover methods that the class itself uses: ${listOf(names)}. Choose one:`,
    ...cures.filter(Boolean),
  ].join('\n- ');
}

function listOf(names: readonly Name[]): string {
  return names.map(String).join(', ');
}
