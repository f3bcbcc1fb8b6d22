import { isErrorClass } from '../language/classes.js';
import { isError } from '../language/errors.js';
import { aHandler, isHandler, mustBe } from '../rules/checks.js';
import { matcherOf } from '../rules/compile.js';
import { isSteering } from '../rules/framework-signals.js';
import { matchChecks, parseOptions } from '../rules/parse.js';
import { InvalidRuleError } from '../rules/refusal.js';
import type { Handler, RescueRule } from '../rules/rule.js';
import type { GivenBy } from '../types/applied.js';
import type { AnyLiteral, PlainLiteral } from '../types/expected.js';
import type { FallbackCheck, Functions, NamedHandler, Written } from '../types/handler.js';
import type { IfMisused, SecondArgument } from '../types/mistake.js';
import type { InferringKeys, NeedsWithOrAs, RescueOptionsAt, Selection } from '../types/options.js';
import type { Place } from '../types/place.js';
import type { RescueRuleFor } from '../types/rule-for.js';
import { decoratorOf } from './decorator.js';

/**
 * The `catch` of a method, or of several methods of a class. The call returns what the `with`
 * function returns. With `as`, it throws another error instead. On a generator, the rescuer
 * yields, or gives a stream.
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
  As extends Written = never,
  const Only extends Selection = never,
  const Except extends Selection = never,
  Key extends PropertyKey = never,
  This = unknown,
  Self = unknown,
  Args extends readonly unknown[] = readonly unknown[],
  Second = never,
  // Nothing infers it. It is a parameter so that `FallbackCheck` is not answered before the call.
  Name extends string = 'this method',
  // Nothing infers this either. `AnyForNow` says why it is a parameter.
  Anything extends AnyLiteral = PlainLiteral,
>(
  this: FallbackCheck<Site, Short | With, Name>,
  rescuer:
    | Functions<Place<Site, Static, Self, Args>, This>['rescuer']
    | NamedHandler<Short, Site, Static, ErrorConstructor, 'rescued'>
    | (NeedsWithOrAs<Key> &
        RescueOptionsAt<
          Place<Site, Static, Self, Args, Only>,
          This,
          In,
          Unless,
          Static,
          Only,
          Except,
          With,
          As,
          Ensuring,
          Anything
        >)
    | InferringKeys<Key>
    | IfMisused<Second>,
  misuse?: SecondArgument<Second> | void,
): RescueRuleFor<Site, This & Self, Only, Except, Static, GivenBy<Short | With>>;
export function Rescue(...args: unknown[]): unknown {
  const { ensuring, ...options } = parseOptions<Parsed>('@Rescue', args, {
    ...matchChecks,
    with: aHandler,
    as: mustBe(
      "an error class, a function or a method's name",
      (value) => isErrorClass(value) || isHandler(value),
    ),
    ensuring: aHandler,
  });
  const rule = rescueRuleOf(options);
  if (ensuring === undefined) return decoratorOf([rule]);

  // The ensurer runs whatever was thrown, but on the same methods of a class.
  const { in: _in, unless: _unless, when: _when, as: _as, ...selection } = rule;
  return decoratorOf([rule, { ...selection, kind: 'Ensure', with: ensuring }]);
}

interface Parsed extends Omit<RescueRule, 'kind'> {
  readonly ensuring?: Handler;
}

function rescueRuleOf(options: Partial<Omit<RescueRule, 'kind'>>): RescueRule {
  if (options.with === undefined && options.as === undefined) {
    throw new InvalidRuleError(
      '@Rescue needs "with", a rescuer that gives a result, or "as", an error to throw instead',
    );
  }
  if (options.with !== undefined && options.as !== undefined) {
    throw new InvalidRuleError(
      '@Rescue has both "with" and "as", but can either give a result or throw: keep one of them',
    );
  }
  const rescuable = matcherOf('Error', options.when ? isError : isFailure, Error);
  // The cast: it has just one of the two.
  return { kind: 'Rescue', in: [rescuable], ...options } as RescueRule;
}

function isFailure(thrown: unknown): boolean {
  return isError(thrown) && !isSteering(thrown);
}
