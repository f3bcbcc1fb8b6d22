/** Types for options that are kept in a constant. Nothing in them is checked against a method. */

import type { Matcher } from './matcher.js';
import type { EnsureOptionsAt, ReportOptionsAt, RetryOptionsAt } from './options.js';
import type { Place } from './place.js';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- no other one type admits classes, shapes and arrays
type AnyMatcher = Readonly<Record<string, any>>;

interface Matching {
  /** An error class, a shape, `matching`, `causedBy`, `lazy`, `anything`, or an array of these. */
  readonly in?: AnyMatcher;
  /** The same matchers, tested on the thrown value; a match excludes it. */
  readonly unless?: AnyMatcher;
}

/** A function that returns `void` may be async, and is let in on a sync method too. */
type Anywhere = Omit<Place, 'ignored'> & { readonly ignored: void };

type Name = string | symbol;

type ClassKey = 'only' | 'except' | 'static' | 'inherited' | 'helpers' | 'outermost';

/**
 * The options of `Retry`, without those that only a class rule takes.
 *
 * @example
 * ```ts
 * const patient: RetryOptions = { attempts: 5, delay: backoff() };
 * export const load = guard(async () => 'data', Retry({ ...patient, in: TypeError }));
 * ```
 */
export type RetryOptions = Omit<
  RetryOptionsAt<Anywhere, unknown, Matcher, Matcher, never, never, never, Name, never>,
  ClassKey | keyof Matching
> &
  Matching;

/**
 * The options of `Report`, without those that only a class rule takes.
 *
 * @example
 * ```ts
 * export const logged: ReportOptions = { unless: { name: 'AbortError' }, with: (error) => console.error(String(error)) };
 * ```
 */
export type ReportOptions = Omit<
  ReportOptionsAt<Anywhere, unknown, Matcher, Matcher, never, Name, never>,
  ClassKey | keyof Matching
> &
  Matching;

/**
 * The options of `Ensure`, without those that only a class rule takes.
 *
 * @example
 * ```ts
 * export const rollingBack: EnsureOptions = { with: 'rollback', on: 'failure' };
 * ```
 */
export type EnsureOptions = Omit<
  EnsureOptionsAt<Anywhere, unknown, never, never, never, Name>,
  ClassKey
>;

/**
 * The options of `backoff`.
 *
 * @example
 * ```ts
 * export const steady: BackoffOptions = { initial: 250, factor: 1.5, jitter: false };
 * ```
 */
export interface BackoffOptions {
  /** The first wait, in milliseconds: 100 if left out. */
  readonly initial?: number | undefined;
  /** How much each wait grows: 2 if left out. */
  readonly factor?: number | undefined;
  /** The shortest wait, in milliseconds: 0 if left out. */
  readonly min?: number | undefined;
  /** The longest wait, in milliseconds: 30,000 if left out. */
  readonly max?: number | undefined;
  /** Whether each wait is a random time between `min` and its length: `true` if left out. */
  readonly jitter?: boolean | undefined;
}
