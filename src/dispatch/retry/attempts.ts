import type { SpentTest } from '../../language/streams.js';
import { safely } from '../../language/values.js';
import type { RetryRule } from '../../rules/rule.js';
import type { Result } from '../ending.js';
import { nextId } from '../nesting/ids.js';

/** What one Retry rule has used up in one call, and what it is allowed. */
export interface Budget {
  failures: number;
  limit: number;
  readonly deadline: number;
}

/** Either the caller has cancelled, or something else rules out another attempt. */
export type StopReason = 'aborted' | 'stopped';

/** How many attempts a call has made, and whether it may make more. */
export class Attempts {
  stopReason: StopReason | undefined;
  isCancelled = false;
  /** Milliseconds of delay that `limitRetries` has taken out. */
  timeSkipped = 0;
  budgets: Map<RetryRule, Budget> | undefined;
  /** From the first failure that a Retry rule takes, until listeners are told how retrying ended. */
  retrying: { readonly since: number; readonly lastFailure: Result } | undefined;
  /** The signals of the scope's Retry rules. */
  signals: readonly AbortSignal[] | undefined;
  /** One for each stream that was among the arguments before the first attempt. */
  streams: readonly SpentTest[] | undefined;
  /** Ends the wait between two attempts, if there is one. */
  endWait: (() => void) | undefined;
  attemptId: number;

  constructor(
    public count = 0,
    readonly callId = nextId(),
  ) {
    this.attemptId = callId;
  }

  begin(): void {
    this.count++;
    this.attemptId = nextId();
  }

  /** No further attempt starts. The caller is still told how the latest ended. */
  stop(reason: StopReason = 'stopped'): void {
    this.stopReason ??= reason;
    this.endWait?.();
  }

  /** No further attempt starts, and the caller has left: only the ensurers remain to run. */
  cancel(): void {
    this.isCancelled = true;
    this.stop('aborted');
  }

  isAborted(): boolean {
    return this.stopReason === 'aborted' || this.signals?.some(({ aborted }) => aborted) === true;
  }

  /** A stream that cannot be asked counts as spent. */
  hasSpentStream(): boolean {
    return this.streams?.some((isSpent) => safely(isSpent) ?? true) === true;
  }

  /** The clock for `within`. */
  now(): number {
    return performance.now() + this.timeSkipped;
  }
}
