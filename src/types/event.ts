import type { Call } from './call.js';

/** Why retrying ended without success. */
export type GiveUpReason = 'attempts' | 'within' | 'unmatched' | 'aborted' | 'spent' | 'stopped';

interface AboutCall<Type> {
  readonly type: Type;
  /** A label for logs and metrics: `'Users.find'`, or a guarded function's name. */
  readonly method: string;
  readonly call: Call;
  readonly error: unknown;
}

interface AboutRetrying<Type> extends AboutCall<Type> {
  /** What the last failed attempt threw. */
  readonly error: unknown;
  /** It is there if that attempt failed because `until` turned down its result. */
  readonly result?: unknown;
}

interface RetryScheduled extends AboutRetrying<'retryScheduled'> {
  /** The rule's wait in milliseconds, even if `limitRetries` shortens it. */
  readonly delay: number;
  /** The rule's `attempts`, or the cap of `limitRetries` if that is lower. */
  readonly maxAttempts: number;
}

/**
 * What the `report` of a Retry rule is told of the attempt to come. It is an alias because a user's
 * declaration file can inline one, but cannot name an interface that we do not export.
 */
export type NextAttempt = {
  /** The rule's wait in milliseconds, or `undefined` if no attempt follows. */
  readonly delay: number | undefined;
  /** The rule's `attempts`, or the cap of `limitRetries` if that is lower. */
  readonly maxAttempts: number;
};

interface RetryingEnded<Type> extends AboutRetrying<Type> {
  /** Milliseconds since the first failure. */
  readonly elapsed: number;
}

interface GaveUp extends RetryingEnded<'gaveUp'> {
  readonly reason: GiveUpReason;
}

/** The same members without the interface's name, which a user's declaration file cannot import. */
type MembersOf<Event> = { [Key in keyof Event]: Event[Key] };

interface Events {
  readonly retryScheduled: MembersOf<RetryScheduled>;
  readonly retried: MembersOf<AboutRetrying<'retried'>>;
  readonly recovered: MembersOf<RetryingEnded<'recovered'>>;
  readonly gaveUp: MembersOf<GaveUp>;
  readonly rescued: MembersOf<AboutCall<'rescued'>>;
  readonly escaped: MembersOf<AboutCall<'escaped'>>;
}

/**
 * The types of event that `subscribe` takes.
 *
 * @example
 * ```ts
 * export function count(type: EventType): () => void {
 *   return subscribe(type, ({ method }) => console.count(`${method} ${type}`));
 * }
 * ```
 */
// Not `keyof Events`, which a user's declaration file could not name.
export type EventType =
  'retryScheduled' | 'retried' | 'recovered' | 'gaveUp' | 'rescued' | 'escaped';

/**
 * What `subscribe` tells a listener of these types.
 *
 * @example
 * ```ts
 * function warn({ method, reason }: EventOf<'gaveUp'>): void {
 *   console.warn(`${method} gave up: ${reason}`);
 * }
 * subscribe('gaveUp', warn);
 * ```
 */
export type EventOf<Type extends EventType> = Events[Type];
