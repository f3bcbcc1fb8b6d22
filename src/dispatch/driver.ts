/** Carries out the tasks that the steps of `conclude` yield. */

import { isThenable } from '../language/promises.js';
import {
  callBody,
  continued,
  asPartOfCall,
  type CallState,
  type Mode,
  type Repeat,
} from './call-state.js';
import { conclude, isSuccess, succeed } from './conclude.js';
import { awaitResult, deliver, failed, returned, type Ending, type Result } from './ending.js';
import type { Steps, Task } from './task.js';

/** The steps stand still until they are given the result of this value. */
export interface Waiting {
  readonly kind: 'waiting';
  readonly role: Task['role'];
  readonly value: unknown;
}

/**
 * Carries out tasks until the steps end, or one gives a value that must be waited for. `result` is
 * that of the value last waited for; steps that have not begun ignore it.
 */
export function runSteps(
  state: CallState,
  steps: Steps,
  result: Result = returned(undefined),
): Ending | Waiting {
  return asPartOfCall(state, () => runTasks(steps, state.mode, result));
}

function runTasks(steps: Steps, mode: Mode, first: Result): Ending | Waiting {
  let step = steps.next(first);
  while (!step.done) {
    const { role, action } = step.value;
    let result: Result;
    try {
      const value = action();
      if (mustWait(mode, role, value)) return { kind: 'waiting', role, value };
      result = returned(value);
    } catch (thrown) {
      result = failed(thrown);
    }
    step = steps.next(result);
  }
  return step.value;
}

function mustWait(mode: Mode, role: Task['role'], value: unknown): boolean {
  if (mode === 'sync' || role === 'immediate') return false;
  return isThenable(value) || (mode === 'observable' && role === 'result');
}

/** For a `then` callback, whose caller awaits the outcome: it returns, throws or gives a promise. */
export function concludeAsync(call: CallState, first: Ending, repeat: Repeat = callBody): unknown {
  const state = continued(call, 'async');
  if (isSuccess(state, first)) {
    const ending = succeed(state, first);
    return ending instanceof Promise ? ending.then(deliver) : deliver(ending);
  }
  const steps = conclude(state, first, repeat);
  const progress = runSteps(state, steps);
  return progress.kind === 'waiting' ? awaitSteps(state, steps, progress) : deliver(progress);
}

async function awaitSteps(state: CallState, steps: Steps, first: Waiting): Promise<unknown> {
  let progress: Ending | Waiting = first;
  while (progress.kind === 'waiting') {
    progress = runSteps(state, steps, await awaitResult(progress.value));
  }
  return deliver(progress);
}
