/** Covers an iteration. `finally` is the only place that sees an early `return()`. */

import { finish } from './ensure.js';
import { afterThrow } from './flow.js';
import type { Run } from './run.js';

export function* iterate(run: Run, generator: unknown): Generator<unknown, unknown> {
  try {
    return yield* generator as Generator<unknown, unknown>;
  } catch (thrown) {
    return afterThrow(run, thrown);
  } finally {
    finish(run, 'returned');
  }
}

export async function* iterateAsync(
  run: Run,
  generator: unknown,
): AsyncGenerator<unknown, unknown> {
  try {
    return yield* generator as AsyncGenerator<unknown, unknown>;
  } catch (thrown) {
    return await afterThrow(run, thrown);
  } finally {
    await finish(run, 'returned');
  }
}
