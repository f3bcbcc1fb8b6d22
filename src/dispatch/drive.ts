/** Takes a run through `conclude`, carrying out the tasks that its steps yield. */

import { isThenable } from '../language/promises.js';
import { conclude } from './conclude.js';
import { inFrames } from './context.js';
import { awaitResult, deliver, failed, returned, type Ending, type Result } from './ending.js';
import type { Run } from './run.js';
import type { Steps, Task } from './task.js';

/** The steps stand still until they are given the result of this value. */
export interface Waiting {
  readonly kind: 'waiting';
  readonly role: Task['role'];
  readonly value: unknown;
}

export type WaitsFor = (role: Task['role'], value: unknown) => boolean;

/**
 * Carries out tasks until the steps end, or one gives a value that must be waited for. `result` is
 * that of the value last waited for; steps that have not begun ignore it.
 */
export function advance(
  run: Run,
  steps: Steps,
  waitsFor: WaitsFor,
  result: Result = returned(undefined),
): Ending | Waiting {
  if (run.stay === undefined) return performTasks(steps, waitsFor, result);
  const state = inFrames(run.stay.inside, () => performTasks(steps, waitsFor, result));
  if (state.kind !== 'waiting' && state.kind !== 'pending') run.stay.end();
  return state;
}

function performTasks(steps: Steps, waitsFor: WaitsFor, first: Result): Ending | Waiting {
  let step = steps.next(first);
  while (!step.done) {
    const { role, action } = step.value;
    let result: Result;
    try {
      const value = action();
      if (waitsFor(role, value)) return { kind: 'waiting', role, value };
      result = returned(value);
    } catch (thrown) {
      result = failed(thrown);
    }
    step = steps.next(result);
  }
  return step.value;
}

// Stryker disable next-line BlockStatement: `undefined` is a no as well
export function waitsForNothing(): boolean {
  return false;
}

export function waitsForThenables(role: Task['role'], value: unknown): boolean {
  return role !== 'atOnce' && isThenable(value);
}

/** For the `then` callback of a run that can wait: it returns, throws or gives a promise. */
export function concludeAsync(run: Run, first: Ending): unknown {
  const steps = conclude(run, first);
  const state = advance(run, steps, waitsForThenables);
  // Stryker disable next-line ConditionalExpression: it only saves a promise
  return state.kind === 'waiting' ? keepWaiting(run, steps, state) : deliver(state);
}

async function keepWaiting(run: Run, steps: Steps, first: Waiting): Promise<unknown> {
  let state: Ending | Waiting = first;
  while (state.kind === 'waiting') {
    state = advance(run, steps, waitsForThenables, await awaitResult(state.value));
  }
  return deliver(state);
}
