import { isErrorClass } from '../language/kinds.js';
import { aHandler, orFunction } from '../rules/checks.js';
import { demand } from '../rules/refusal.js';
import { matchChecks, parseRule, type Rule } from '../rules/rule.js';
import type { RescueOptions, WithOrAs } from '../types/options.js';
import type { Handler, Rescued, Written } from '../types/handler.js';
import type { Known, RuleDecorator } from '../types/site.js';
import { decoratorOf } from './decorator.js';

/**
 * The `catch` of a method, or of every method of a class. The result of the rescuer named by
 * `with` becomes the call's result; `as` throws another error instead.
 *
 * @example
 * ```ts
 * class Settings {
 *   @Rescue({ in: SyntaxError, with: () => ({}) })
 *   parse(text: string): object {
 *     return JSON.parse(text);
 *   }
 * }
 * console.log(new Settings().parse('{')); // → {}
 * ```
 */
export function Rescue<
  Site extends unknown[],
  const In = ErrorConstructor,
  const Unless = never,
  Short extends Written = never,
  With extends Written = never,
  Ensuring extends Written = never,
  Static extends boolean = false,
>(
  rescuer:
    | Handler<Known<Site>, false, Short, Error, Rescued<Known<Site>>>
    | (RescueOptions<Known<Site>, In, Unless, With, Ensuring, Static> & WithOrAs),
): RuleDecorator<Site>;
export function Rescue(...args: unknown[]): unknown {
  const checks = {
    ...matchChecks,
    with: aHandler,
    as: orFunction([isErrorClass, 'an error class']),
    ensuring: aHandler,
  };
  const { ensuring, ...rule } = parseRule('Rescue', args, checks, { in: Error });
  // The ensurer runs whatever was thrown, but on the same methods of a class.
  const { in: _in, unless: _unless, when: _when, as, ...rest } = rule;
  demand(!(as && rule.with), '@Rescue "as"', as, '"with" or "as"');
  return decoratorOf(
    ensuring ? [rule, { ...rest, kind: 'Ensure', with: ensuring } as Rule] : [rule],
  );
}
