import { aHandler, mustBe } from '../rules/checks.js';
import { parseOptions } from '../rules/parse.js';
import { InvalidRuleError } from '../rules/refusal.js';
import type { EnsureRule } from '../rules/rule.js';
import type { EnsureOptions } from '../types/options.js';
import type { Ensurer, Written } from '../types/handler.js';
import type { Known, RuleDecorator } from '../types/site.js';
import { decoratorOf } from './decorator.js';

/**
 * The `finally` of a method, or of every method of a class. It runs once per call, after the last
 * attempt and after the rescuer; with `on`, only after success or only after failure.
 *
 * @example
 * ```ts
 * class Job {
 *   @Ensure((self, call) => console.log(call.outcome))
 *   run(): void {}
 * }
 * new Job().run(); // → returned
 * ```
 */
export function Ensure<
  Site extends unknown[],
  Short extends Written = never,
  With extends Written = never,
  Static extends boolean = false,
>(
  ensurer: Ensurer<Known<Site>, false, Short> | EnsureOptions<Known<Site>, With, Static>,
): RuleDecorator<Site>;
export function Ensure(...args: unknown[]): unknown {
  const options = parseOptions<EnsureRule>('@Ensure', args, {
    with: aHandler,
    on: mustBe("'success' or 'failure'", (value) => value === 'success' || value === 'failure'),
  });
  if (options.with === undefined) {
    throw new InvalidRuleError(`@Ensure needs an ensurer: give it a function or a method's name`);
  }
  return decoratorOf([{ kind: 'Ensure', ...options, with: options.with }]);
}
