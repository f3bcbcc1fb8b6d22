import type { Call } from './call.js';
import type { Ensurer, Handler, Ignored, OnError, Rescued } from './handler.js';
import type { Caught, CheckedMatcher } from './matcher.js';
import type { Mistake } from './mistake.js';
import type { ArgsAt, IfSync, IsMember, SelfAt } from './site.js';

type Selection = string | symbol | RegExp | readonly (string | symbol | RegExp)[];

type OnClass<Site, Option> =
  IsMember<Site> extends true ? Mistake<'only a rule on a class takes this option'> : Option;

interface ClassOptions<Site, Static> {
  /** On a class: cover these methods and no others. */
  readonly only?: OnClass<Site, Selection>;
  /** On a class: leave these methods alone. */
  readonly except?: OnClass<Site, Selection>;
  /** On a class: cover the static methods instead of the instance methods. */
  readonly static?: OnClass<Site, Static>;
  /** On a class: `false` leaves alone the methods that the class merely inherits. */
  readonly inherited?: OnClass<Site, boolean>;
}

interface MatchOptions<Site, In, Unless, Static> extends ClassOptions<Site, Static> {
  /** An error class, a shape, `matching`, `causedBy`, `lazy`, `anything`, or an array of these. */
  readonly in?: CheckedMatcher<In>;
  /** The same matchers, tested on the thrown value; a match excludes it. */
  readonly unless?: CheckedMatcher<Unless>;
  /** One more condition. */
  readonly when?: OnError<Site, Static, Caught<In>, boolean>;
}

export interface RescueOptions<Site, In, Unless, With, Ensuring, Static> extends MatchOptions<
  Site,
  In,
  Unless,
  Static
> {
  /** The rescuer: a method's name or a function. Its result is the call's result. */
  readonly with?: Handler<Site, Static, With, Caught<In>, Rescued<Site>>;
  /** Throw this error instead, with the thrown value as its `cause`. */
  readonly as?: [With] extends [never]
    ? | (new (message: string, options: { cause: unknown }) => Error)
      | OnError<Site, Static, Caught<In>, Error>
    : Mistake<'use either `with` or `as`'>;
  /** Short for a separate `@Ensure`: it always runs. */
  readonly ensuring?: Ensurer<Site, Static, Ensuring>;
}

export type WithOrAs = { readonly as: unknown } | { readonly with: unknown };

export interface EnsureOptions<Site, With, Static> extends ClassOptions<Site, Static> {
  /** The ensurer: a method's name, called with no arguments, or `(self, call) => {}`. */
  readonly with: Ensurer<Site, Static, With>;
  /** Run only if nothing was thrown, or only if something was, rescued or not. */
  readonly on?: 'success' | 'failure';
}

export interface ReportOptions<Site, In, Unless, With, Static> extends MatchOptions<
  Site,
  In,
  Unless,
  Static
> {
  /** The reporter: a method's name or a function. It is not awaited. */
  readonly with: Handler<Site, Static, With, Caught<In>, unknown>;
}

export interface RetryOptions<Site, In, Unless, Before, Static> extends MatchOptions<
  Site,
  In,
  Unless,
  Static
> {
  /** Runs in total, the first included: 3 if left out. `Infinity` needs a `delay`. */
  readonly attempts?: number;
  /** Milliseconds to wait, a function that returns them, or `backoff()`. */
  readonly delay?: IfSync<
    Site,
    Mistake<'a sync method cannot wait: make it async, or drop the delay'>,
    number | OnError<Site, Static, Caught<In>, number>
  >;
  /** A budget in milliseconds, from the first failure. No wait or attempt starts past it. */
  readonly within?: number;
  /** Once aborted, no further attempt runs, and the scope goes on with `signal.reason`. */
  readonly signal?:
    | AbortSignal
    | ((
        this: SelfAt<Site, Static>,
        call: Call<SelfAt<Site, Static>, ArgsAt<Site>>,
      ) => AbortSignal | null | undefined);
  /** Runs before each new attempt: refresh a token, reconnect. */
  readonly before?: Handler<Site, Static, Before, Caught<In>, Ignored<Site>>;
}

/**
 * The options of `backoff`.
 *
 * @example
 * ```ts
 * const steady: BackoffOptions = { initial: 250, factor: 1.5, jitter: false };
 * ```
 */
export interface BackoffOptions {
  /** The first wait, in milliseconds: 100 if left out. */
  readonly initial?: number;
  /** How much each wait grows: 2 if left out. */
  readonly factor?: number;
  /** The longest wait, in milliseconds: 30,000 if left out. */
  readonly max?: number;
  /** Whether each wait is a uniform draw between 0 and its length: `true` if left out. */
  readonly jitter?: boolean;
}
