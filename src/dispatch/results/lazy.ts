/**
 * Any thenable but a promise may be lazy, like a query builder, so its `then` is called only when
 * the caller's is. Each time is an execution, with a run of its own.
 */

import { isPromise, isThenable } from '../../language/promises.js';
import { isObject } from '../../language/values.js';
import type { Rule } from '../../rules/rule.js';
import { narrow } from '../../rules/scope.js';
import { concludeAsync } from '../drive.js';
import { deliver, pending, type Pending } from '../ending.js';
import { callBody, restart, waiting, within, type Run } from '../run.js';
import { ask, askAgain, canAskAgain, contentOf, type Answer } from './ask.js';
import { invoke, isAwaiting, isCancelling, isTaking } from './members.js';
import { followPromise } from './promise.js';
import { viewOf } from './view.js';

type Thenable = PromiseLike<unknown>;

/** The call that a thenable comes from, at first hand or through the methods of another. */
interface Origin {
  readonly settle: Pending['settle'];
  readonly nextRun: () => Run;
  readonly isFirst: (run: Run) => boolean;
}

export function followLazy(first: Run, { value, settle }: Pending<Thenable>): object {
  let isUsed = false;
  function nextRun(): Run {
    const run = isUsed ? laterRun(first) : first;
    isUsed = true;
    return run;
  }
  const isFirst = (run: Run): boolean => run.attempts === first.attempts;
  return new LazyResult({ settle, nextRun, isFirst }, value, false).view;
}

/** Ensurers run once per call, so the first execution has taken them. */
function laterRun(first: Run): Run {
  const run = restart(
    first,
    narrow(first.scope, (rule) => rule.kind !== 'Ensure'),
  );
  run.attempts.signals = first.attempts.signals;
  run.attempts.begin();
  return run;
}

class LazyResult {
  readonly view: object;
  #isCancelled = false;
  readonly #running = new Set<Run>();
  /** The outcome that each answer led to, for an object that remembers its answer. */
  #outcomes = new WeakMap<object, Thenable>();

  /** Once the object `isTaken`, it holds work of the caller's, which the method cannot rebuild. */
  constructor(
    private readonly origin: Origin,
    private current: Thenable,
    private isTaken: boolean,
  ) {
    this.view = viewOf({
      current: () => this.current,
      onUse: (name) => {
        if (isTaking(name)) this.#take(isCancelling(name));
      },
      forward:
        (name, method) =>
        (...args) => {
          if (isAwaiting(name)) return invoke(this.#execute(), name, args);
          const result: unknown = Reflect.apply(method, this.current, args);
          const isDerived = result !== this.current && !isCancelling(name) && isThenable(result);
          return isDerived ? this.#followDerived(result) : result;
        },
    });
  }

  #take(isCancelling: boolean): void {
    this.isTaken = true;
    this.#isCancelled ||= isCancelling;
    this.#outcomes = new WeakMap();
    // What is under way may have been changed or cancelled, so a repeat may not be the same work.
    for (const run of this.#running) run.attempts.stop();
  }

  #execute(): Thenable {
    const start = this.origin.nextRun();
    const callsMethod = !this.isTaken && this.origin.isFirst(start);
    if (this.#isCancelled || (!callsMethod && !canAskAgain(this.current))) start.attempts.stop();

    let latest: Answer;
    const note = (answer: Answer): Answer => {
      latest = answer;
      const content = contentOf(answer.result);
      if (isObject(content)) this.#outcomes.set(content, outcome);
      return answer;
    };
    const run = waiting(start, () => {
      const next = callsMethod
        ? this.#callMethod(start)
        : askAgain(this.current, latest, start.attempts);
      return next.then((answer) => deliver(note(answer).result));
    });

    this.#running.add(run);
    const outcome: Thenable = within(run, () => ask(this.current)).then(async (answer) => {
      // It may be refusing to run twice, which a retry on its clone must not get around.
      if (answer.wasImmediate && !this.origin.isFirst(run)) run.attempts.stop();
      try {
        const shared = this.#sharedOutcome(run, answer);
        return await (shared ?? concludeAsync(run, this.origin.settle(note(answer).result)));
      } finally /* Stryker disable next-line BlockStatement: it only saves memory */ {
        this.#running.delete(run);
      }
    });
    return outcome;
  }

  #callMethod(run: Run): PromiseLike<Answer> {
    const next = callBody(run);
    if (!isThenable(next)) return ask(Promise.resolve(next));
    this.current = next;
    return ask(next);
  }

  /** An answer that an earlier execution has had is not put through the rules again. */
  #sharedOutcome(run: Run, { result }: Answer): Thenable | undefined {
    const content = contentOf(result);
    if (this.origin.isFirst(run) || !isObject(content)) return undefined;
    const shared = this.#outcomes.get(content);
    if (shared !== undefined) run.stay?.end();
    return shared;
  }

  /** A builder's method may give another builder, or run it: `.clone()`, `.exec()`. */
  #followDerived(derived: Thenable): unknown {
    const origin = canAskAgain(this.current) ? this.origin : withoutRescuers(this.origin);
    if (!isPromise(derived)) return new LazyResult(origin, derived, true).view;
    const run = origin.nextRun();
    run.attempts.stop();
    return followPromise(run, pending(derived, origin.settle));
  }
}

/** What a promise's own members give, such as `.json()`, is not what a rescuer stands in for. */
function withoutRescuers(origin: Origin): Origin {
  const keeps = (rule: Rule): boolean => rule.kind !== 'Rescue';
  function nextRun(): Run {
    const run = origin.nextRun();
    return { ...run, scope: narrow(run.scope, keeps) };
  }
  return { ...origin, nextRun };
}
