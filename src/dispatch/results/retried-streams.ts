import { callBody, type CallState } from '../call-state.js';

/**
 * The subscribers of `from(promise)` share one request, so they share its retry too. Only one who
 * comes afterwards, and meets a new error, has failed in work of its own and calls the method again.
 */
export class RetriedStreams {
  /** The stream that the latest retry made, until it fails. */
  #latest: { readonly stream: unknown; readonly attemptId: number } | undefined;
  /** The error that set off the first retry, which a finished request gives to every subscriber. */
  #first: { readonly thrown: unknown } | undefined;

  /** The stream for a subscription's next attempt. */
  after(state: CallState, thrown: unknown): unknown {
    const { callId, attemptId } = state.attempts;
    this.#first ??= { thrown };
    const latest = this.#latest;
    if (latest && (latest.attemptId > callId || thrown === this.#first.thrown)) {
      return latest.stream;
    }
    this.#latest = { stream: callBody(state), attemptId };
    return this.#latest.stream;
  }

  noteFailure(stream: unknown): void {
    if (this.#latest?.stream === stream) this.#latest = undefined;
  }
}
