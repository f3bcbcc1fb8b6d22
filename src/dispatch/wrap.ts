/** Makes the one function that stands for a scope. Every covered call starts here. */

import { apply, isAsync, isGenerator } from '../language/kinds.js';
import { isThenable, type Method, type Name } from '../language/values.js';
import type { Rule } from '../rules/rule.js';
import { ofKind, scopeOf, type Scope } from '../rules/scope.js';
import { afterReturn, afterThrow } from './flow.js';
import { iterate, iterateAsync } from './generator.js';
import type { Run } from './run.js';

const NO_RULES = scopeOf([]);

/** `standsAside` is asked only when a call needs its scope. `model` tells the kind of function. */
export const wrap = (
  body: Method,
  name: Name,
  rules: readonly Rule[],
  model: Method,
  standsAside?: (self: unknown) => unknown,
): Method => {
  let scope: Scope | undefined;
  const async = isAsync(model);
  const hasEnsurers = ofKind(rules, 'Ensure')[0];
  const runOf = (self: unknown, ...args: unknown[]): Run => ({
    scope: standsAside?.(self) ? NO_RULES : (scope ??= scopeOf(rules)),
    body,
    self,
    name,
    args,
    async,
    attempts: 1,
    thrown: undefined,
    done: false,
  });

  // The commonest async call: nothing is built for it until it fails.
  const onRejection = (promise: PromiseLike<unknown>, self: unknown, ...args: unknown[]): unknown =>
    promise.then(undefined, (thrown: unknown) => afterThrow(runOf(self, ...args), thrown));

  // Written as methods because, like the members they replace, those are no constructors.
  const wrappers: Record<'generator' | 'signal' | 'method', Method> = {
    generator(...args) {
      return (async ? iterateAsync : iterate)(runOf(this, ...args), apply(body, this, args));
    },
    // A signal may forbid even the first attempt, so that one too is left to the retry loop.
    signal(...args) {
      return afterThrow({ ...runOf(this, ...args), attempts: 0 });
    },
    // `args` is only ever spread, so that the engine need not build it for a call that succeeds.
    method(...args) {
      let result: unknown;
      try {
        result = apply(body, this, args);
      } catch (thrown) {
        return afterThrow(runOf(this, ...args), thrown);
      }
      if (async && !hasEnsurers && result instanceof Promise) {
        return onRejection(result, this, ...args);
      }
      return hasEnsurers || isThenable(result) ? afterReturn(runOf(this, ...args), result) : result;
    },
  };
  if (isGenerator(model)) return wrappers.generator;
  return rules.some((rule) => rule.signal) ? wrappers.signal : wrappers.method;
};
