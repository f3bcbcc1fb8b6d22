/** Covers an iteration. `finally` is the only place that sees an early `return()`. */

import { concludeAsync } from '../drive.js';
import { deliver, failed, returned, type Result } from '../ending.js';
import { finish } from '../finish.js';
import { attemptWithin, waiting, within, type Run } from '../run.js';
import { invoke } from './members.js';

type Iteration = Iterable<unknown> & AsyncIterable<unknown>;

export function callGenerator(run: Run): unknown {
  const { isAsync } = run.plan;
  run.attempts.begin();
  const made = attemptWithin(run);
  if (made.kind === 'failed') {
    // Its parameters threw. That happens at the call, and so does all that follows from it.
    const value = deliver(finish(run, made));
    return isAsync ? endedAsync(value) : ended(value);
  }
  const generator = made.value as Iteration;
  // Stryker disable next-line ConditionalExpression: it only saves time
  const iteration = run.stay === undefined ? generator : resumedWithin(run, generator);
  return isAsync ? iterateAsync(waiting(run), iteration) : iterate(run, iteration);
}

function* iterate(run: Run, iteration: Iteration): Generator<unknown, unknown> {
  let result: Result | undefined;
  try {
    result = returned(yield* iteration);
  } catch (thrown) {
    result = failed(thrown);
  } finally {
    if (result === undefined) deliver(finish(run, returned(undefined)));
  }
  return deliver(finish(run, result));
}

async function* iterateAsync(run: Run, iteration: Iteration): AsyncGenerator<unknown, unknown> {
  let result: Result | undefined;
  try {
    result = returned(yield* iteration);
  } catch (thrown) {
    result = failed(thrown);
  } finally {
    if (result === undefined) await concludeAsync(run, returned(undefined));
  }
  return await concludeAsync(run, result);
}

/** A generator's body runs in the context of whoever resumes it, not in that of its call. */
function resumedWithin(run: Run, generator: Iteration): Iteration {
  const resume = (name: string) => (value: unknown) =>
    within(run, () => invoke(generator, name, [value]));
  const iterator = { next: resume('next'), return: resume('return'), throw: resume('throw') };
  // The cast: whether its answers are promises is the generator's affair.
  return {
    [run.plan.isAsync ? Symbol.asyncIterator : Symbol.iterator]: () => iterator,
  } as unknown as Iteration;
}

// eslint-disable-next-line require-yield -- it has only a return value to give
function* ended(value: unknown): Generator<unknown, unknown> {
  return value;
}

// eslint-disable-next-line require-yield -- it has only a return value to give
async function* endedAsync(value: unknown): AsyncGenerator<unknown, unknown> {
  return await value;
}
