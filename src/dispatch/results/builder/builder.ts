/**
 * Any thenable but a promise is taken for a builder, which may be lazy, so its `then` is called only
 * when the caller's is. Each time is an execution, with a call state of its own.
 */

import { invoke, isOfSameClass } from '../../../language/objects.js';
import { isPromise, isThenable } from '../../../language/promises.js';
import { isObject, type Method, type Name } from '../../../language/values.js';
import { viewOf } from '../../../views/view.js';
import { callBody, asPartOfCall, type CallState, type Repeat } from '../../call-state.js';
import { leaveScope } from '../../conclude.js';
import { concludeAsync } from '../../driver.js';
import {
  awaitResult,
  contentOf,
  deliver,
  pending,
  returned,
  type Pending,
  type Result,
} from '../../ending.js';
import { followPromise } from '../promise.js';
import { executionsOf, withoutRules, type Executions } from './executions.js';
import {
  isAwaiting,
  isCancelling,
  isCloning,
  isSynonymOfAwait,
  makesCallerOwned,
  meaningOf,
  stopReasonOf,
} from './members.js';
import { isBuilder, repeatOf, resultOf, type Execution } from './repeat.js';

type Thenable = PromiseLike<unknown>;

/** Once the caller has touched the object, it holds work that calling the method cannot rebuild. */
type Stage = 'untouched' | 'touched' | 'run' | 'cancelled';

export function followBuilder(state: CallState, { value, settle }: Pending<Thenable>): object {
  return new FollowedBuilder(executionsOf(state, settle), value, 'untouched').view;
}

class FollowedBuilder {
  readonly view: object;
  readonly #underWay = new Set<CallState>();
  /** The outcome that each answer led to, for an object that remembers its answer. */
  #outcomes = new WeakMap<object, Thenable>();

  constructor(
    private readonly executions: Executions,
    private current: Thenable,
    private stage: Stage,
  ) {
    this.view = viewOf({
      current: () => this.current,
      meaningOf,
      onUse: (name) => this.#noteUse(name),
      forward:
        (name, method) =>
        (...args) =>
          isAwaiting(name)
            ? invoke(this.#await(), name, args)
            : this.#callMember(name, method, args),
    });
  }

  #noteUse(name: Name): void {
    if (!makesCallerOwned(name)) return;
    if (isCancelling(name)) this.stage = 'cancelled';
    else if (this.stage === 'untouched') this.stage = 'touched';
    this.#outcomes = new WeakMap();
    // What is under way may have been changed or cancelled, so a repeat may not be the same work.
    for (const state of this.#underWay) state.attempts.stop(stopReasonOf(name));
    this.#underWay.clear();
  }

  /** Runs the object, and gives the promise of what the rules make of its result. */
  #await(): Thenable {
    const remember = (result: Result): Result => {
      const content = contentOf(result);
      if (isObject(content)) this.#outcomes.set(content, outcome);
      return result;
    };
    const stage = this.stage;
    const state = this.#begin();
    const firstAttempt = asPartOfCall(state, () => resultOf(this.current));
    const execute = (builder: Thenable): PromiseLike<Result> => resultOf(builder).then(remember);
    const repeat =
      stage === 'untouched'
        ? () => this.#callMethod(state).then(remember).then(deliver)
        : this.#repeatOnBuilder(state, { execute, firstAttempt, isRerun: stage === 'run' });

    const outcome: Thenable = firstAttempt.then(async (result) => {
      try {
        const earlier = this.#earlierOutcome(state, result);
        if (earlier !== undefined) return await deliver(leaveScope(state, returned(earlier)));
        return await concludeAsync(state, this.executions.settle(remember(result)), repeat);
      } finally {
        this.#underWay.delete(state);
      }
    });
    return outcome;
  }

  #begin(): CallState {
    const state = this.executions.next();
    if (this.stage === 'cancelled') state.attempts.stop('aborted');
    else this.stage = 'run';
    this.#underWay.add(state);
    return state;
  }

  #repeatOnBuilder(state: CallState, execution: Omit<Execution, 'builder'>): Repeat | undefined {
    const builder = this.current;
    if (state.scope.hasRetries && isBuilder(builder)) return repeatOf({ ...execution, builder });
    state.attempts.stop();
    return undefined;
  }

  #callMethod(state: CallState): PromiseLike<Result> {
    const next = callBody(state);
    if (!isThenable(next)) return awaitResult(next);
    this.current = next;
    return resultOf(next);
  }

  /** An answer that an earlier execution has had is not put through the rules again. */
  #earlierOutcome(state: CallState, result: Result): Thenable | undefined {
    const content = contentOf(result);
    const mayShare = isObject(content) && !this.executions.isFirst(state);
    return mayShare ? this.#outcomes.get(content) : undefined;
  }

  /** A member may give another builder, as `.clone()` does, or run this one, as `.exec()` does. */
  #callMember(name: Name, method: Method, args: unknown[]): unknown {
    const given: unknown = Reflect.apply(method, this.current, args);
    if (given === this.current || isCancelling(name) || !isThenable(given)) return given;
    const executions = this.#executionsFor(name, given);
    if (!isPromise(given)) return new FollowedBuilder(executions, given, 'touched').view;

    if (!isBuilder(this.current) || !isSynonymOfAwait(name)) {
      const state = executions.next();
      state.attempts.stop();
      return followPromise(state, pending(given, executions.settle));
    }
    const isRerun = this.stage === 'run';
    const state = this.#begin();
    const execute = (builder: Thenable): Promise<Result> =>
      awaitResult(invoke(builder, name, args));
    const repeat = this.#repeatOnBuilder(state, { execute, firstAttempt: given, isRerun });
    return followPromise(state, pending(given, executions.settle), repeat);
  }

  /** A fallback stands in for the method's result, and not for a count or a transaction. */
  #executionsFor(name: Name, given: Thenable): Executions {
    const { current, executions } = this;
    if (!isBuilder(current)) return withoutRules(executions, (rule) => rule.kind === 'Rescue');
    if (isCloning(name) || isSynonymOfAwait(name) || isOfSameClass(given, current)) {
      return executions;
    }
    return withoutRules(executions, (rule) => rule.kind === 'Rescue' && rule.as === undefined);
  }
}
