/**
 * The options of each rule, checked against the place where it is used. Function types are written
 * out, because the compiler's errors would print an alias with all its arguments.
 *
 * A type parameter that is named after an option holds what was written for it; `Short` is the
 * handler of the short form, and `Key` the names of the options that were given.
 */

import type { EnsurerFaults, Faultless, HandlerFaults } from './boundary.js';
import type { NextAttempt } from './event.js';
import type { AnyForNow, Expected } from './expected.js';
import type { Functions, NamedEnsurer, NamedHandler, Reason } from './handler.js';
import type { Caught, CheckedMatcher, ErrorClasses } from './matcher.js';
import type { MethodName } from './member.js';
import type { Mistake } from './mistake.js';
import type { AnyPlace, ThisAt, ValueAt } from './place.js';
import type { IfSync } from './result.js';

/** Unlike `string`, `string & {}` does not absorb the names beside it in a union. */
type Selector = (string & {}) | symbol | RegExp;

export type Selection = Selector | readonly Selector[];

/** The names are there for an editor to offer. */
type Selecting<Self, Given> = Given | MethodName<Self> | readonly MethodName<Self>[];

type OnClass<At extends AnyPlace, Option> = At['level'] extends 'member'
  ? Mistake<'only a rule on a class takes this option'> | undefined
  : Option | undefined;

export interface ClassOptions<At extends AnyPlace, Static, Only, Except> {
  /** On a class: apply the rule to these methods and no others. */
  readonly only?: OnClass<At, Selecting<At['receiver'], Only>>;
  /** On a class: leave these methods alone. */
  readonly except?: OnClass<At, Selecting<At['receiver'], Except>>;
  /** On a class: apply the rule to the static methods instead of the instance methods. */
  readonly static?: OnClass<At, Static>;
  /** On a class that inherits methods: whether the rule covers those too. */
  readonly inherited?: OnClass<At, boolean>;
  /** On a class: `true` lets the rule cover methods that the class itself calls, and act in those calls. */
  readonly helpers?: OnClass<At, boolean>;
}

interface MatchOptions<
  At extends AnyPlace,
  This,
  In,
  Unless,
  Static,
  Only,
  Except,
> extends ClassOptions<At, Static, Only, Except> {
  /** An error class, a shape, `matching`, `causedBy`, `lazy`, `anything`, or an array of these. */
  readonly in?: CheckedMatcher<In> | (In & ErrorClasses);
  /** The same matchers, tested on the thrown value; a match excludes it. */
  readonly unless?: CheckedMatcher<Unless> | (Unless & ErrorClasses);
  /** One more condition. */
  readonly when?:
    ((this: ThisAt<At, This>, error: Caught<In>, call: At['call']) => boolean) | undefined;
}

export interface RescueOptionsAt<
  At extends AnyPlace,
  This,
  In,
  Unless,
  Static,
  Only,
  Except,
  With,
  As,
  Ensuring,
  Anything,
> extends MatchOptions<At, This, In, Unless, Static, Only, Except> {
  /**
   * The rescuer: a method's name or a function. Its result is the call's result. On a generator it
   * yields, as in `*with() { yield 'Sorry'; }`, or gives a stream.
   */
  readonly with?:
    | ((
        this: ThisAt<At, This>,
        error: Caught<In>,
        call: At['call'],
      ) =>
        AnyForNow<At['site'], Anything> | Expected<At['site'], At['static'], Only, At['rescued']>)
    | NamedHandler<With, At['site'], At['static'], In, 'rescued'>
    | undefined;
  /** Throw this error instead, with the thrown value as its `cause`: a class, a function or a name. */
  readonly as?:
    | ([With] extends [never]
        ? | (new (message: string, options: { cause: unknown }) => Error)
          | ((this: ThisAt<At, This>, error: Caught<In>, call: At['call']) => Error)
          | NamedHandler<As, At['site'], At['static'], In, 'translated'>
        : Mistake<'use either `with` or `as`'>)
    | undefined;
  /** Short for a separate `@Ensure`: it always runs. */
  readonly ensuring?:
    Functions<At, This>['ensurer'] | NamedEnsurer<Ensuring, At['site'], At['static']> | undefined;
  /** On a class: skip a call that seems to come from another of the rule's methods. Prefer `only`. */
  readonly outermost?: OnClass<
    At,
    Faultless<EnsurerFaults<At['receiver'], Only, Except, Ensuring>>
  >;
}

/** Named as a message, for the compiler to print. A union of the two would hide the doc comments. */
export type NeedsWithOrAs<Key> = {
  readonly [Missing in 'with' extends Key ? 'with' : 'as' extends Key ? never : 'with']: unknown;
};

export interface EnsureOptionsAt<
  At extends AnyPlace,
  This,
  Static,
  Only,
  Except,
  With,
> extends ClassOptions<At, Static, Only, Except> {
  /** The ensurer: a method's name, called with no arguments, or `(self, call) => {}`. */
  readonly with: Functions<At, This>['ensurer'] | NamedEnsurer<With, At['site'], At['static']>;
  /** Run only if nothing was thrown, or only if something was, rescued or not. A generator takes only `'failure'`. */
  readonly on?: 'success' | 'failure' | undefined;
  /** On a class: skip a call that seems to come from another of the rule's methods. Prefer `only`. */
  readonly outermost?: OnClass<At, Faultless<EnsurerFaults<At['receiver'], Only, Except, With>>>;
}

export interface ReportOptionsAt<
  At extends AnyPlace,
  This,
  In,
  Unless,
  Static,
  With,
  Only,
> extends MatchOptions<At, This, In, Unless, Static, Only | Selection, Selection> {
  /** The reporter: a method's name or a function. It is not awaited. */
  readonly with:
    | ((this: ThisAt<At, This>, error: Caught<In>, call: At['call']) => unknown)
    | NamedHandler<With, At['site'], At['static'], In, 'reported'>;
  /** `false` also tells the reporter of an error that it has heard of in a nested call. */
  readonly once?: boolean | undefined;
  /** On a class: skip a call that seems to come from another of the rule's methods. Prefer `only`. */
  readonly outermost?: OnClass<At, boolean>;
}

export interface RetryOptionsAt<
  At extends AnyPlace,
  This,
  In,
  Unless,
  Static,
  Only,
  Except,
  Before,
  Key,
  Value = unknown,
> extends MatchOptions<At, This, In, Unless, Static, Only, Except> {
  /** Attempts in total, the first included: 3 if left out. `Infinity` needs a `delay`. */
  readonly attempts?: number | ((this: ThisAt<At, This>, call: At['call']) => number) | undefined;
  /** Whether a result is good enough. If the attempts run out, the last result is returned. */
  readonly until?:
    | ((
        this: ThisAt<At, This>,
        result: ValueAt<At, NoInfer<Only>, NoInfer<Except>, Value>,
        call: At['call'],
      ) => boolean)
    | undefined;
  /**
   * Milliseconds to wait, or a function, whose `failures` counts this rule's, from 1. If left out, an
   * async method waits as `backoff({ max: 1000 })` says. `false` is no wait at all.
   */
  readonly delay?:
    | false
    | (IfItCanWait<At['canWait'], Before> &
        (
          | number
          | ((
              this: ThisAt<At, This>,
              error: Reason<At, In, Key>,
              call: At['call'],
              failures: number,
            ) => number)
        ))
    | undefined;
  /** A time limit in milliseconds, from the first failure. No wait or attempt starts past it. */
  readonly within?: number | ((this: ThisAt<At, This>, call: At['call']) => number) | undefined;
  /** Once it is aborted no further attempt starts, and the call fails with `signal.reason`. */
  readonly signal?:
    | AbortSignal
    | ((this: ThisAt<At, This>, call: At['call']) => AbortSignal | null | undefined)
    | undefined;
  /** Runs before each new attempt: refresh a token, reconnect. */
  readonly before?:
    | ((this: ThisAt<At, This>, error: Reason<At, In, Key>, call: At['call']) => At['ignored'])
    | NamedHandler<Before, At['site'], At['static'], In, 'ignored', Key>
    | undefined;
  /** Hears of each failed attempt, the last included, before any wait. It is not awaited. */
  readonly report?:
    | ((
        this: ThisAt<At, This>,
        error: Reason<At, In, Key>,
        call: At['call'],
        next: NextAttempt,
      ) => unknown)
    | undefined;
  /** On a class: skip a call that seems to come from another of the rule's methods. Prefer `only`. */
  readonly outermost?: OnClass<At, Faultless<HandlerFaults<At['receiver'], Only, Except, Before>>>;
}

/** Options of the plain type, whose `before` may be any symbol, may well have no delay. */
type IfItCanWait<Waits, Before> = symbol extends Before
  ? unknown
  : IfSync<
      Waits,
      { readonly mistake: 'a sync method cannot wait: make it async, or drop the delay' },
      unknown
    >;

/** Admits nothing, but has `Key` inferred, which is known before any function's type is. */
export type InferringKeys<Key extends PropertyKey> = Key extends unknown
  ? never
  : { [Name in Key]: unknown };
