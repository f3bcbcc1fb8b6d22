import { isError } from '../language/kinds.js';
import { read } from '../language/values.js';
import { aHandler, aLimit, aSignal, aWait, orFunction, type Checks } from '../rules/checks.js';
import { demand } from '../rules/refusal.js';
import { matchChecks, parseRule } from '../rules/rule.js';
import { testOf } from '../rules/test.js';
import type { RetryOptions } from '../types/options.js';
import type { Written } from '../types/handler.js';
import type { Known, RuleDecorator } from '../types/site.js';
import { decoratorOf } from './decorator.js';

/**
 * Runs a method again when it fails: three times in all, unless `attempts` says otherwise. The
 * last error goes on to `Report` and `Rescue`. Retry only what is safe to repeat.
 *
 * @example
 * ```ts
 * class Dice {
 *   rolls = 0;
 *   @Retry({ in: RangeError, attempts: 5, delay: 10 })
 *   async roll(): Promise<number> {
 *     if (++this.rolls < 3) throw new RangeError('off the table');
 *     return this.rolls;
 *   }
 * }
 * console.log(await new Dice().roll()); // → 3
 * ```
 */
export function Retry<
  Site extends unknown[],
  const In = ErrorConstructor,
  const Unless = never,
  Before extends Written = never,
  Static extends boolean = false,
>(options?: RetryOptions<Known<Site>, In, Unless, Before, Static>): RuleDecorator<Site>;
export function Retry(...args: unknown[]): unknown {
  const checks: Checks = {
    ...matchChecks,
    // `Infinity % 1` is NaN, so Infinity passes as whole.
    attempts: [
      (value: number) => aLimit[0](value as never) && value >= 1 && !(value % 1),
      'a whole number from 1',
    ],
    delay: orFunction(aWait),
    within: aLimit,
    signal: orFunction(aSignal),
    before: aHandler,
  };
  const isRetriable = (thrown: unknown): boolean =>
    isError(thrown) && read(thrown, 'name') !== 'AbortError';
  const rule = parseRule('Retry', args, checks, { in: testOf(isRetriable, 'Error', Error) });
  const { attempts = 3, delay } = rule;
  demand(attempts < Infinity || delay !== undefined, '@Retry "attempts"', attempts, 'a "delay"');
  return decoratorOf([{ ...rule, attempts }]);
}
