import type { RetryRule } from '../rules/rule.js';
import { nextNumber } from './sightings.js';

/** How one Retry rule stands in one call. */
export interface Tally {
  failures: number;
  readonly limit: number;
  readonly deadline: number;
}

/** All that changes during a run: how many attempts it has made, and whether it may make more. */
export class Attempts {
  isStopped = false;
  isCancelled = false;
  #tallies: Map<RetryRule, Tally> | undefined;

  /** The signals of the scope's Retry rules. */
  signals: readonly AbortSignal[] = [];
  /** Ends the wait between two attempts, if there is one. */
  endWait: (() => void) | undefined;

  /** `number` is the one that the latest attempt got as it began. */
  constructor(
    public count = 0,
    public number = nextNumber(),
  ) {}

  begin(): void {
    this.count++;
    this.number = nextNumber();
  }

  /** No further attempt starts. The caller is still told how the latest ended. */
  stop(): void {
    this.isStopped = true;
    this.endWait?.();
  }

  /** No further attempt starts, and the caller has left: only the ensurers remain to run. */
  cancel(): void {
    this.isCancelled = true;
    this.stop();
  }

  countFailure(rule: RetryRule, start: () => Tally): Tally {
    this.#tallies ??= new Map();
    const tally = this.#tallies.get(rule) ?? start();
    this.#tallies.set(rule, tally);
    tally.failures++;
    return tally;
  }
}
