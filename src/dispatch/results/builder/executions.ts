/** One call may lead to many executions: of its builder, and of the builders that come from that. */

import type { Rule } from '../../../rules/rule.js';
import { narrow } from '../../../rules/scope.js';
import { continued, restart, type CallState } from '../../call-state.js';
import type { Pending } from '../../ending.js';

export interface Executions {
  readonly settle: Pending['settle'];
  /** The state for the execution that is about to begin. */
  readonly next: () => CallState;
  readonly isFirst: (state: CallState) => boolean;
}

export function executionsOf(first: CallState, settle: Pending['settle']): Executions {
  let count = 0;
  function later(): CallState {
    // Ensurers run once per call, so only the first execution runs them.
    const scope = narrow(first.scope, (rule) => rule.kind !== 'Ensure');
    const state = restart(first, scope, 'async');
    state.attempts.signals = first.attempts.signals;
    state.attempts.begin();
    return state;
  }
  return {
    settle,
    next: () => (count++ === 0 ? first : later()),
    isFirst: ({ attempts }) => attempts === first.attempts,
  };
}

export function withoutRules(executions: Executions, drops: (rule: Rule) => boolean): Executions {
  function next(): CallState {
    const state = executions.next();
    return continued(
      state,
      'async',
      narrow(state.scope, (rule) => !drops(rule)),
    );
  }
  return { ...executions, next };
}
