/** The `finally` of a scope: every ensurer, top to bottom. */

import { isThenable } from '../../language/promises.js';
import { suppress } from '../../language/suppress.js';
import { isFunction } from '../../language/values.js';
import type { EnsureRule } from '../../rules/rule.js';
import type { Call, Outcome } from '../../types/call.js';
import { callOf, type CallState } from '../call-state.js';
import { deliver, escaped, type Ending } from '../ending.js';
import { callHandler, lookUpHandler, missingHandler } from '../handlers.js';
import { forEffect, type Steps } from '../task.js';

export function* ensure(state: CallState, ending: Ending): Steps {
  // The cast: that is what `runEnsurers` comes to.
  return deliver(yield forEffect(() => runEnsurers(state, ending))) as Ending;
}

/** Every success comes here too, so it is no generator. It gives a promise only if it must wait. */
export function runEnsurers(state: CallState, ending: Ending): Ending | Promise<Ending> {
  if (ending.kind === 'pending') return ending;
  const outcome = ending.kind === 'returned' || ending.kind === 'rescued' ? ending.kind : 'threw';
  const rules = outcome === 'returned' ? state.scope.afterSuccess : state.scope.afterFailure;
  return runInTurn(state, rules, { outcome, isClosed: hasCallerLeft(state) }, ending);
}

/** How the call stood before its first ensurer. One that throws or waits changes this for no other. */
interface Verdict {
  readonly outcome: Outcome;
  readonly isClosed: boolean;
}

function hasCallerLeft({ iteration, mode, attempts }: CallState): boolean {
  return iteration?.isClosed ?? (mode === 'observable' && attempts.isCancelled);
}

function runInTurn(
  state: CallState,
  rules: readonly EnsureRule[],
  verdict: Verdict,
  first: Ending,
): Ending | Promise<Ending> {
  let ending = first;
  for (const rule of rules) {
    const next = runEnsurer(state, rule, verdict, ending);
    if (next instanceof Promise) {
      const rest = rules.slice(rules.indexOf(rule) + 1);
      return next.then((later) => runInTurn(state, rest, verdict, later));
    }
    ending = next;
  }
  return ending;
}

function runEnsurer(
  state: CallState,
  rule: EnsureRule,
  verdict: Verdict,
  ending: Ending,
): Ending | Promise<Ending> {
  const ensurer = lookUpHandler(state, rule.with);
  if (ensurer === undefined) {
    const cause = ending.kind === 'escaped' ? ending.error : ending.thrown;
    return escaped(missingHandler(state, rule, cause), ending.thrown);
  }
  try {
    const args = isFunction(rule.with) ? [state.self, ensureCallOf(state, ending, verdict)] : [];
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

function ensureCallOf(state: CallState, { thrown }: Ending, { outcome, isClosed }: Verdict): Call {
  const call = callOf(state, thrown);
  call.outcome = outcome;
  if (isClosed) call.closed = true;
  return call;
}

function afterThrow(ending: Ending, thrown: unknown): Ending {
  return escaped(
    ending.kind === 'escaped' ? suppress(thrown, ending.error) : thrown,
    ending.thrown,
  );
}
