import { isAsync } from '../language/functions.js';
import type { Method, Name } from '../language/values.js';
import type { Scope } from '../rules/scope.js';

/** What the registry says a wrapper is to do. */
export interface Placement {
  readonly name: Name;
  readonly scope: Scope;
  /** The function that the wrapper stands for, which tells whether it is async or a generator. */
  readonly original: Method;
  /** The function inside the scope. It is asked for each time, as an inherited one may change. */
  readonly body: () => Method;
  /** The object that a bound function belongs to, whatever `this` its caller passes. */
  readonly boundTo?: object | undefined;
  /** Whether a nearer class's wrapper has already put this call under these rules. */
  readonly standsAside?: (self: unknown) => boolean;
}

/** A placement, with what a wrapper asks at every call answered beforehand. */
export interface Plan extends Placement {
  readonly isAsync: boolean;
  readonly isClassWide: boolean;
  /** Whether a rule has something to do before the first attempt. */
  readonly actsFirst: boolean;
  /** Whether a rule has something to do with a result. */
  readonly actsOnSuccess: boolean;
  /** Whether a rule needs to know which calls began after this one. */
  readonly isNumbered: boolean;
  /** The method's name, if calling it is all that there is to do with a result. */
  readonly loneEnsurer: Name | undefined;
}

export function planOf(placement: Placement): Plan {
  const { name, scope, original, body, boundTo, standsAside } = placement;
  const isClassWide = scope.level === 'class';
  const readsResult = scope.streams !== undefined || scope.retries.some((rule) => rule.until);
  const [ensurer, ...others] = scope.afterSuccess.map((rule) => rule.with);
  const isLone = !isClassWide && boundTo === undefined && !readsResult && others.length === 0;
  return {
    name,
    scope,
    original,
    body,
    boundTo,
    standsAside,
    isAsync: isAsync(original),
    isClassWide,
    actsFirst:
      scope.retries.some((rule) => rule.signal) ||
      (isClassWide && scope.rules.some((rule) => rule.outermost)),
    actsOnSuccess: readsResult || ensurer !== undefined,
    // Stryker disable next-line ConditionalExpression,EqualityOperator,LogicalOperator: a number that nobody reads only costs time
    isNumbered: scope.reportClauses.length > 0 || (isClassWide && scope.hasRetries),
    loneEnsurer: isLone && typeof ensurer !== 'function' ? ensurer : undefined,
  };
}
