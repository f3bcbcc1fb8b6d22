import { isCallable } from '../language/classes.js';
import { isError } from '../language/errors.js';
import { read } from '../language/values.js';
import { backoff } from '../rules/backoff.js';
import {
  aDelay,
  aHandler,
  aPredicate,
  isCount,
  isLimit,
  isSignal,
  isWrittenWait,
  mustBe,
  orFunction,
} from '../rules/checks.js';
import { matcherOf } from '../rules/compile.js';
import { forbidsRetry, isSteering } from '../rules/framework-signals.js';
import { matchChecks, parseOptions } from '../rules/parse.js';
import { InvalidRuleError } from '../rules/refusal.js';
import type { RetryRule } from '../rules/rule.js';
import type { Written } from '../types/handler.js';
import type { IfMisused, SecondArgument } from '../types/mistake.js';
import type { InferringKeys, RetryOptionsAt, Selection } from '../types/options.js';
import type { Place } from '../types/place.js';
import type { RuleFor } from '../types/rule-for.js';
import { decoratorOf } from './decorator.js';

/**
 * Runs a method again when it fails: three times in all, unless `attempts` says otherwise. An async
 * method waits a little first. The last error goes on to `Report` and `Rescue`. Retry only what is
 * safe to repeat.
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
  const Only extends Selection = never,
  const Except extends Selection = never,
  Key extends PropertyKey = never,
  This = unknown,
  Self = unknown,
  Args extends readonly unknown[] = readonly unknown[],
  Second = never,
  Value = unknown,
>(
  options?:
    | RetryOptionsAt<
        Place<Site, Static, Self, Args, Only>,
        This,
        In,
        Unless,
        Static,
        Only,
        Except,
        Before,
        Key,
        Value
      >
    | InferringKeys<Key>
    | IfMisused<Second>,
  misuse?: SecondArgument<Second> | void,
): RuleFor<Site, This & Self>;
export function Retry(...args: unknown[]): unknown {
  const aWait = aDelay('delay', backoff);
  const options = parseOptions<RetryRule>('@Retry', args, {
    ...matchChecks,
    until: aPredicate,
    attempts: orFunction('a whole number from 1', isCount),
    delay: (value, shown) => (value === false ? undefined : aWait(value, shown)),
    within: orFunction('a number of milliseconds from 0', isLimit),
    signal: orFunction('an AbortSignal', isSignal),
    before: aHandler,
    report: mustBe('a function', isCallable),
  });
  const { attempts = 3, delay } = options;
  if (attempts === Infinity && !isWrittenWait(delay)) {
    throw new InvalidRuleError(
      '@Retry with "attempts": Infinity needs a "delay", or it would spin',
    );
  }
  const retriable = matcherOf('Error', options.when ? isNoAbort : isRetriable, Error);
  return decoratorOf([{ kind: 'Retry', in: [retriable], ...options, attempts }]);
}

function isRetriable(thrown: unknown): boolean {
  return isNoAbort(thrown) && !isSteering(thrown) && !forbidsRetry(thrown);
}

function isNoAbort(thrown: unknown): thrown is Error {
  return isError(thrown) && read(thrown, 'name') !== 'AbortError';
}
