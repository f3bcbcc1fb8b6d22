/** What a user's function answers, and what becomes of the error in hand if it fails to answer. */

import { isInstance } from '../language/objects.js';
import { isThenable } from '../language/promises.js';
import { suppress } from '../language/suppress.js';
import { shared } from '../state/shared.js';
import { InvalidRuleError } from './refusal.js';

/** Thrown where the error in hand is not known: under `causedBy`, a predicate sees only a cause. */
const PromisedAnswer = shared('PromisedAnswer', class extends InvalidRuleError {});

/** A promise is truthy whatever it comes to, so it is refused. `nameOf` names the predicate. */
export function isYes(answer: unknown, nameOf: () => string): boolean {
  if (!isThenable(answer)) return Boolean(answer);
  throw new PromisedAnswer(`${nameOf()} must not return a promise: nothing would await its answer`);
}

/** Asks a user's code something while `thrown` is being handled. Any error that comes out holds it. */
export function withoutLosing<Answer>(thrown: unknown, question: () => Answer): Answer {
  try {
    return question();
  } catch (fault) {
    if (!isInstance(fault, PromisedAnswer)) throw suppress(fault, thrown);
    // The cast: it is an instance of that class.
    throw new InvalidRuleError((fault as Error).message, { cause: thrown });
  }
}
