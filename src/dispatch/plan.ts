import { isAsync } from '../language/functions.js';
import type { Method, Name } from '../language/values.js';
import type { Scope } from '../rules/scope.js';

/** What the registry says a wrapper is to do. */
export interface Placement {
  readonly name: Name;
  /** What all the scopes of one call have in common: the method's name, or a guarded function. */
  readonly subject: Name | Method;
  readonly scope: Scope;
  readonly isClassWide: boolean;
  /** Whether it is a guarded function, which is no method of whatever `this` it is given. */
  readonly isFreestanding: boolean;
  /** The function that the wrapper stands for, which tells whether it is async or a generator. */
  readonly original: Method;
  /** Whether the method was written `async`, though another library's wrapper may hide that. */
  readonly isWrittenAsync: boolean;
  /** The function inside the scope. It is asked for each time, as an inherited one may change. */
  readonly body: () => Method;
  /** The object that a bound function belongs to, whatever `this` its caller passes. */
  readonly boundTo: object | undefined;
  /** Whether a nearer class's wrapper has already put this call under these rules. */
  readonly standsAside: ((self: unknown) => boolean) | undefined;
}

/** A placement, with what a wrapper asks at every call answered beforehand. */
export interface Plan extends Placement {
  readonly isAsync: boolean;
  readonly hasRetries: boolean;
  /** Whether a rule has something to do before the first attempt. */
  readonly actsFirst: boolean;
  /** Whether a rule has something to do with a result. */
  readonly actsOnSuccess: boolean;
  /** Whether a rule needs to know which calls began after this one. */
  readonly needsId: boolean;
}

export function planOf(placement: Placement): Plan {
  const { name, scope, isClassWide, isFreestanding, original, isWrittenAsync } = placement;
  const { subject, body, boundTo, standsAside } = placement;
  // Written out, so that all plans have one shape, which the engine reads fastest.
  return {
    name,
    subject,
    scope,
    isClassWide,
    isFreestanding,
    original,
    isWrittenAsync,
    body,
    boundTo,
    standsAside,
    isAsync: isAsync(original),
    hasRetries: scope.hasRetries,
    actsFirst: scope.retries.some((rule) => rule.signal) || (isClassWide && scope.hasOutermost),
    actsOnSuccess:
      scope.observables !== undefined || scope.hasUntil || scope.afterSuccess.length > 0,
    needsId: scope.reportClauses.length > 0 || scope.hasRetries,
  };
}
