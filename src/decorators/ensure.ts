import { aHandler, mustBe } from '../rules/checks.js';
import { parseOptions } from '../rules/parse.js';
import { InvalidRuleError } from '../rules/refusal.js';
import type { EnsureRule } from '../rules/rule.js';
import type { Functions, NamedEnsurer, Written } from '../types/handler.js';
import type { IfMisused, SecondArgument } from '../types/mistake.js';
import type { EnsureOptionsAt, Selection } from '../types/options.js';
import type { Place } from '../types/place.js';
import type { RuleFor } from '../types/rule-for.js';
import { decoratorOf } from './decorator.js';

/**
 * The `finally` of a method, or of several methods of a class. It runs once per call, after the last
 * attempt and after the rescuer; with `on`, only after success or only after failure.
 *
 * @example
 * ```ts
 * class Job {
 *   @Ensure((_self, call) => console.log(call.outcome))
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
  const Only extends Selection = never,
  const Except extends Selection = never,
  This = unknown,
  Self = unknown,
  Args extends readonly unknown[] = readonly unknown[],
  Second = never,
>(
  ensurer:
    | Functions<Place<Site, Static, Self, Args>, This>['ensurer']
    | NamedEnsurer<Short, Site, Static>
    | EnsureOptionsAt<Place<Site, Static, Self, Args, Only>, This, Static, Only, Except, With>
    | IfMisused<Second>,
  misuse?: SecondArgument<Second> | void,
): RuleFor<Site, This & Self>;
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
