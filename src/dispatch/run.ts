import { isFunction, read, type Method, type Name } from '../language/values.js';
import { demand } from '../rules/refusal.js';
import type { Handler } from '../rules/rule.js';
import type { Scope } from '../rules/scope.js';
import { shared } from '../state/shared.js';
import type { Call } from '../types/call.js';

/** For each Retry rule: the number that its next failure will have, and when its time is up. */
export type Tallies = Map<unknown, readonly [failures: number, deadline: number]>;

/** The state of one call in one scope. Calls share none of it, and users never see it. */
export interface Run {
  readonly scope: Scope;
  readonly body: Method;
  readonly self: unknown;
  readonly name: Name;
  readonly args: unknown[];
  /** Whether the caller awaits the outcome, so that we may wait too. */
  async: boolean;
  attempts: number;
  thrown: unknown;

  /** Set once the ensurers have started. */
  done: boolean;
  signals?: readonly AbortSignal[];
  failures?: Tallies;
}

/** A fresh snapshot each time: a handler may keep it while the run goes on. */
export const callOf = ({ self, name, args, attempts, thrown }: Run): Call => ({
  self,
  name,
  args,
  attempts,
  thrown,
});

/** The function behind a handler. If it is missing, the refusal keeps `cause`. */
export const resolveHandler = (
  run: Run,
  handler: Handler,
  where: string,
  cause = run.thrown,
): Method => {
  if (isFunction(handler)) return handler;
  const method = read(run.self, handler);
  demand(isFunction(method), where, handler, 'a method name that exists', { cause });
  // Class rules skip the handlers they can see. They cannot see those of a #private method, a
  // field, or a member behind another library's wrapper.
  return shared.layers.get(method)?.body ?? method;
};
