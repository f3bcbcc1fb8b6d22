/** A rule is the checked options of one decorator. */

import type { Method, Name } from '../language/values.js';
import type { CompiledMatcher } from './compile.js';
import type { ObservableLibrary } from './observable-library.js';

export type Handler = Name | Method;

export type Selection = Name | RegExp | readonly (Name | RegExp)[];

export interface ClassOptions {
  readonly only?: Selection;
  readonly except?: Selection;
  readonly static?: boolean;
  readonly inherited?: boolean;
  readonly helpers?: boolean;
  readonly outermost?: boolean;
}

export interface MatchOptions {
  readonly in: readonly CompiledMatcher[];
  readonly unless?: readonly CompiledMatcher[];
  readonly when?: Method;
}

export interface RetryRule extends ClassOptions, MatchOptions {
  readonly kind: 'Retry';
  readonly attempts: number | Method;
  readonly until?: Method;
  readonly delay?: number | false | Method;
  readonly within?: number | Method;
  readonly signal?: AbortSignal | Method;
  readonly before?: Handler;
  readonly report?: Method;
}

export interface ReportRule extends ClassOptions, MatchOptions {
  readonly kind: 'Report';
  readonly with: Handler;
  readonly once?: boolean;
}

export type RescueRule = ClassOptions &
  MatchOptions & { readonly kind: 'Rescue' } & (
    | { readonly with: Handler; readonly as?: undefined }
    | { readonly with?: undefined; readonly as: Handler }
  );

export interface EnsureRule extends ClassOptions {
  readonly kind: 'Ensure';
  readonly with: Handler;
  readonly on?: 'success' | 'failure';
}

export interface FollowRule extends ClassOptions {
  readonly kind: 'FollowObservables';
  readonly library: ObservableLibrary;
}

export type Rule = RetryRule | ReportRule | RescueRule | EnsureRule | FollowRule;

export type RuleOf<Kind> = Extract<Rule, { kind: Kind }>;

export function ofKind<Kind extends Rule['kind']>(
  rules: readonly Rule[],
  kind: Kind,
): RuleOf<Kind>[] {
  return rules.filter((rule): rule is RuleOf<Kind> => rule.kind === kind);
}

/** The one option of a rule that may be a method's name. */
export function handlerOf(rule: Rule): Handler | undefined {
  switch (rule.kind) {
    case 'Retry':
      return rule.before;
    case 'Rescue':
      return rule.with ?? rule.as;
    case 'Report':
    case 'Ensure':
      return rule.with;
    case 'FollowObservables':
      return undefined;
  }
}
