import { aHandler } from '../rules/checks.js';
import { everything } from '../rules/compile.js';
import { matchChecks, parseOptions } from '../rules/parse.js';
import { InvalidRuleError } from '../rules/refusal.js';
import type { ReportRule } from '../rules/rule.js';
import type { Matcher } from '../types/matcher.js';
import type { ReportOptions } from '../types/options.js';
import type { Handler, Written } from '../types/handler.js';
import type { Known, RuleDecorator } from '../types/site.js';
import { decoratorOf } from './decorator.js';

/**
 * Tells a reporter of the error that is left after retries, without changing the outcome.
 *
 * @example
 * ```ts
 * class Prices {
 *   @Report((error, call) => console.log('failed:', call.name, call.args))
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
>(
  reporter:
    | Handler<Known<Site>, false, Short, unknown, unknown>
    | ReportOptions<Known<Site>, In, Unless, With, Static>,
): RuleDecorator<Site>;
export function Report(...args: unknown[]): unknown {
  const options = parseOptions<ReportRule>('@Report', args, { ...matchChecks, with: aHandler });
  if (options.with === undefined) {
    throw new InvalidRuleError(
      `@Report needs a reporter: give "with" a function or a method's name`,
    );
  }
  return decoratorOf([{ kind: 'Report', in: [everything], ...options, with: options.with }]);
}
