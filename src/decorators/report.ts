import { aBoolean, aHandler } from '../rules/checks.js';
import { everything } from '../rules/compile.js';
import { matchChecks, parseOptions } from '../rules/parse.js';
import { InvalidRuleError } from '../rules/refusal.js';
import type { ReportRule } from '../rules/rule.js';
import type { Matcher } from '../types/matcher.js';
import type { Functions, NamedHandler, Written } from '../types/handler.js';
import type { IfMisused, SecondArgument } from '../types/mistake.js';
import type { ReportOptionsAt, Selection } from '../types/options.js';
import type { Place } from '../types/place.js';
import type { RuleFor } from '../types/rule-for.js';
import { decoratorOf } from './decorator.js';

/**
 * Tells a reporter of the error that is left after retries, without changing the outcome.
 *
 * @example
 * ```ts
 * class Prices {
 *   @Report((_error, call) => console.log('failed:', call.name, call.args))
 *   @Rescue(() => 0)
 *   of(item: string): number {
 *     throw new Error(`no price for ${item}`);
 *   }
 * }
 * new Prices().of('tea'); // → failed: of [ 'tea' ]
 * ```
 */
export function Report<
  Site extends unknown[],
  const In = Matcher,
  const Unless = never,
  Short extends Written = never,
  With extends Written = never,
  Static extends boolean = false,
  This = unknown,
  Self = unknown,
  Args extends readonly unknown[] = readonly unknown[],
  Second = never,
  const Only extends Selection = never,
>(
  reporter:
    | Functions<Place<Site, Static, Self, Args>, This>['reporter']
    | NamedHandler<Short, Site, Static, Matcher, 'reported'>
    | ReportOptionsAt<Place<Site, Static, Self, Args, Only>, This, In, Unless, Static, With, Only>
    | IfMisused<Second>,
  misuse?: SecondArgument<Second> | void,
): RuleFor<Site, This & Self>;
export function Report(...args: unknown[]): unknown {
  const options = parseOptions<ReportRule>('@Report', args, {
    ...matchChecks,
    with: aHandler,
    once: aBoolean,
  });
  if (options.with === undefined) {
    throw new InvalidRuleError(
      `@Report needs a reporter: give "with" a function or a method's name`,
    );
  }
  return decoratorOf([{ kind: 'Report', in: [everything], ...options, with: options.with }]);
}
