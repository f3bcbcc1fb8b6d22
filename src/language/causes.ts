import { isInstance } from './kinds.js';
import { read, safely } from './values.js';

/** A thrown value and all that lies under it, outermost first, each once. */
export const causesOf = (thrown: unknown): Set<unknown> => {
  const causes = new Set([thrown]);
  // A Set's iterator visits what is added on the way, so this is a queue that ignores cycles.
  for (const outer of causes) {
    // Where there is no cause, add what is there already.
    causes.add(read(outer, 'cause') ?? thrown);
    safely(
      () => isInstance(outer, AggregateError) && outer.errors.map((inner) => causes.add(inner)),
    );
  }
  return causes;
};
