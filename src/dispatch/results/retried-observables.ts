import { callBody, type CallState } from '../call-state.js';
import { nextId } from '../nesting/ids.js';

interface Retried {
  readonly observable: unknown;
  readonly attemptId: number;
  hasEmitted: boolean;
}

/**
 * The subscribers of `from(promise)` share one request, so they fail together, and share its retry
 * too. A subscriber that fails later has failed in its own work, and calls the method again.
 */
export class RetriedObservables {
  /** What the latest retry made, until it fails. */
  #latest: Retried | undefined;
  /** The error that set off the first retry, which a finished request gives to every subscriber. */
  #first: { readonly thrown: unknown; readonly attemptId: number } | undefined;
  /** The id of the failure that is now going from one subscriber to the next. */
  #failureId: number | undefined;

  /** The Observable for a subscription's next attempt. */
  after(state: CallState, thrown: unknown, failureId: number): unknown {
    const { callId, attemptId } = state.attempts;
    const first = (this.#first ??= { thrown, attemptId });
    const latest = this.#latest;
    if (latest !== undefined) {
      const hadFailed = Math.max(callId, failureId) < latest.attemptId;
      // A subscriber that is told the first error again shares the retry. But if it subscribed
      // before the first retry, and that retry has emitted, this is a new failure with the same object.
      const isTold = thrown === first.thrown && (callId > first.attemptId || !latest.hasEmitted);
      if (hadFailed || isTold) return latest.observable;
    }
    this.#latest = { observable: callBody(state), attemptId, hasEmitted: false };
    return this.#latest.observable;
  }

  noteValue(observable: unknown): void {
    const latest = this.#latest;
    if (latest !== undefined && latest.observable === observable) latest.hasEmitted = true;
  }

  /** Gives the failure's id, which is the same for all who fail together. */
  noteFailure(observable: unknown): number {
    if (this.#latest?.observable === observable) this.#latest = undefined;
    if (this.#failureId !== undefined) return this.#failureId;
    // A promise or a subject has told all its subscribers before a microtask that is queued now.
    void Promise.resolve().then(() => (this.#failureId = undefined));
    return (this.#failureId = nextId());
  }
}
