/** The second half of a scope's `catch`: the one winning rescuer, or else the error goes on. */

import { isAsyncIterable, isGeneratorObject, itemsOf } from '../../language/generators.js';
import { isThenable } from '../../language/promises.js';
import { isLogger } from '../../language/streams.js';
import { withoutLosing } from '../../rules/answers.js';
import { callOf, type CallState } from '../call-state.js';
import { escaped, pending, rescued, type Ending, type Result } from '../ending.js';
import { emit } from '../events.js';
import { callHandler, findHandler, refusalOf } from '../handlers.js';
import { Fallback } from '../iteration/segment.js';
import { findMatch } from '../match.js';
import { translate } from '../rescue/translate.js';
import { forResult, type Steps } from '../task.js';

export function* rescue(state: CallState, ending: Ending): Steps {
  if (ending.kind !== 'failed') return ending;
  const { thrown } = ending;
  try {
    const match = withoutLosing(thrown, () => findMatch(state, state.scope.rescueClauses, thrown));
    if (match === undefined) return escaped(thrown, thrown);
    const { rule, error } = match;
    if (rule.as !== undefined) return escaped(yield* translate(state, rule, error, thrown), thrown);

    const rescuer = findHandler(state, rule, rule.with, thrown);
    const args = [error, callOf(state, thrown)];
    const result = yield forResult(() => callHandler(state, rule, rescuer, args));
    return settleRescuer({ state, error, thrown }, result);
  } catch (faultOfRule) {
    return escaped(faultOfRule, thrown);
  }
}

/** A rescue that is under way. `error` is what the rescuer was given. */
interface Rescuing {
  readonly state: CallState;
  readonly error: unknown;
  readonly thrown: unknown;
}

/** A rescuer has not ended while its promise is pending, or its generator has values to give. */
function settleRescuer(rescuing: Rescuing, result: Result, wasAwaited = false): Ending {
  if (result.kind === 'failed') return endRescue(rescuing, result);
  const { state, thrown } = rescuing;
  const { value } = result;
  if (isThenable(value)) return pending(value, (later) => settleRescuer(rescuing, later, true));
  const fallback = state.iteration && generatorFor(value);
  if (state.iteration === undefined || fallback === undefined) return endRescue(rescuing, result);
  if (!state.plan.isAsync && (wasAwaited || isAsyncIterable(value))) {
    const sentence = 'a sync generator cannot go on with an async fallback: make the method async';
    return escaped(refusalOf(state, sentence, thrown), thrown);
  }
  return pending(new Fallback(state.iteration, fallback, (later) => endRescue(rescuing, later)));
}

/** A rescuer that only logs may return its logger. Any value but a stream is the return value. */
function generatorFor(value: unknown): object | undefined {
  if (isGeneratorObject(value)) return value;
  return isAsyncIterable(value) && !isLogger(value) ? itemsOf(value) : undefined;
}

function endRescue({ state, error, thrown }: Rescuing, result: Result): Ending {
  if (result.kind === 'failed') return escaped(result.thrown, thrown);
  emit(state, { type: 'rescued', error }, thrown);
  return rescued(result.value, thrown);
}
