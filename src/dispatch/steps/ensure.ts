/**
 * The `finally` of a scope: every ensurer, top to bottom. Unlike the other steps it also runs when a
 * call succeeds, so it is no generator: entering one costs more than all that it does.
 */

import { isThenable } from '../../language/promises.js';
import { suppress } from '../../language/suppress.js';
import { isFunction } from '../../language/values.js';
import type { EnsureRule } from '../../rules/rule.js';
import type { EnsureCall, Outcome } from '../../types/call.js';
import type { CallState } from '../call-state.js';
import { escaped, type Ending } from '../ending.js';
import { callHandler, lookUpHandler, missingHandler } from '../handlers.js';

/** It gives a promise only if there is an ensurer to wait for. */
export function ensure(state: CallState, ending: Ending): Ending | Promise<Ending> {
  if (ending.kind === 'pending') return ending;
  // An ensurer that throws changes the ending, but not the outcome that the others see.
  const outcome = ending.kind === 'returned' || ending.kind === 'rescued' ? ending.kind : 'threw';
  const rules = outcome === 'returned' ? state.scope.afterSuccess : state.scope.afterFailure;
  return runEnsurers(state, rules, outcome, ending);
}

function runEnsurers(
  state: CallState,
  rules: readonly EnsureRule[],
  outcome: Outcome,
  first: Ending,
): Ending | Promise<Ending> {
  let ending = first;
  for (const rule of rules) {
    const next = runEnsurer(state, rule, outcome, ending);
    if (next instanceof Promise) {
      const rest = rules.slice(rules.indexOf(rule) + 1);
      return next.then((later) => runEnsurers(state, rest, outcome, later));
    }
    ending = next;
  }
  return ending;
}

function runEnsurer(
  state: CallState,
  rule: EnsureRule,
  outcome: Outcome,
  ending: Ending,
): Ending | Promise<Ending> {
  const ensurer = lookUpHandler(state, rule.with);
  if (ensurer === undefined) {
    const cause = ending.kind === 'escaped' ? ending.error : ending.thrown;
    return escaped(missingHandler(state, rule, cause), ending.thrown);
  }
  try {
    const args = isFunction(rule.with) ? [state.self, ensureCallOf(state, ending, outcome)] : [];
    const work = callHandler(state, rule, ensurer, args);
    if (state.mode === 'sync' || !isThenable(work)) return ending;
    return Promise.resolve(work).then(
      () => ending,
      (thrown) => afterThrow(ending, thrown),
    );
  } catch (thrown) {
    return afterThrow(ending, thrown);
  }
}

/** Written out, as spreading `callOf` to add one property would be most of the call's time. */
function ensureCallOf(state: CallState, { thrown }: Ending, outcome: Outcome): EnsureCall {
  const { self, args } = state;
  return { self, name: state.plan.name, args, attempts: state.attempts.count, thrown, outcome };
}

function afterThrow(ending: Ending, thrown: unknown): Ending {
  return escaped(
    ending.kind === 'escaped' ? suppress(thrown, ending.error) : thrown,
    ending.thrown,
  );
}
