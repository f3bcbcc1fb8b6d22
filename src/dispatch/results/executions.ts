/** One call may lead to many executions: of its builder, and of the builders that come from that. */

import type { Rule } from '../../rules/rule.js';
import { narrow } from '../../rules/scope.js';
import { restart, type CallState } from '../call-state.js';
import type { Pending } from '../ending.js';

export interface Executions {
  readonly settle: Pending['settle'];
  /** The state for the execution that is about to begin. */
  readonly next: () => CallState;
  readonly isFirst: (state: CallState) => boolean;
}

export function executionsOf(first: CallState, settle: Pending['settle']): Executions {
  // The first execution may narrow its own scope.
  const { scope } = first;
  let count = 0;

  function later(): CallState {
    // Ensurers run once per call, so the first execution has taken them.
    const state = restart(
      first,
      narrow(scope, (rule) => rule.kind !== 'Ensure'),
    );
    state.attempts.signals = first.attempts.signals;
    state.attempts.begin();
    return state;
  }
  return {
    settle,
    next: () => (count++ === 0 ? first : later()),
    isFirst: (state) => state === first,
  };
}

export function withoutRules(executions: Executions, drops: (rule: Rule) => boolean): Executions {
  function next(): CallState {
    const state = executions.next();
    state.scope = narrow(state.scope, (rule) => !drops(rule));
    return state;
  }
  return { ...executions, next };
}
