/** The entry `rescata/rxjs`: the only file that loads rxjs. */

import { InvalidRuleError, policy, type RuleDecorator } from 'rescata';
import { EMPTY, isObservable, Observable, of, type Subscriber } from 'rxjs';
import type { FollowRule } from './rules/rule.js';
import type { ObservableLibrary, Observer } from './rules/observable-library.js';

const library: ObservableLibrary = {
  follows: (value) => isObservable(value) && !hasControls(value),

  create: (start) =>
    new Observable((subscriber) => {
      start({
        subscriber,
        isClosed: () => subscriber.closed,
        onClose: (listener) => subscriber.add(listener),
        play: (source, observer) => play(toObservable(source), observer, subscriber),
      });
    }),
};

/** A caller who is given a `Subject` or a `connectable` needs the thing itself. */
function hasControls(observable: Observable<unknown>): boolean {
  // rxjs 7 builds what a subject's `pipe` returns as a subject too, but with an operator.
  const isSubject = 'next' in observable && Reflect.get(observable, 'operator') === undefined;
  return isSubject || 'connect' in observable;
}

function toObservable(source: unknown): Observable<unknown> {
  if (isObservable(source)) return source;
  return source === undefined ? EMPTY : of(source);
}

/** Operators would catch what the source's teardown throws, so the subscribers are linked by hand. */
function play(source: Observable<unknown>, observer: Observer, outer: Subscriber<unknown>): void {
  let tellEnd = (): void => observer.complete();
  new Observable((inner) => {
    outer.add(inner);
    try {
      if (!inner.closed) source.subscribe(inner);
    } catch (failureOfTeardown) {
      // The source has ended at once, so there is no `unsubscribe()` for this to come out of.
      console.error(failureOfTeardown);
    }
    return () => tellEnd();
  }).subscribe({
    next: (value) => observer.next(value),
    error(thrown: unknown) {
      tellEnd = () => observer.error(thrown);
    },
  });
}

/**
 * Makes the rules of its scope follow an Observable that a method returns. Each subscription is a
 * call of its own. The rules treat an error from the Observable as if the method had thrown it.
 *
 * @example
 * ```ts
 * import { Rescue } from 'rescata';
 * import { FollowObservables } from 'rescata/rxjs';
 * import { of, throwError, type Observable } from 'rxjs';
 *
 * class Prices {
 *   @FollowObservables()
 *   @Rescue(() => of(0))
 *   watch(): Observable<number> {
 *     return throwError(() => new Error('offline'));
 *   }
 * }
 * new Prices().watch().subscribe(console.log); // → 0
 * ```
 */
export function FollowObservables(): RuleDecorator;
export function FollowObservables(...args: unknown[]): RuleDecorator {
  if (args.length > 0) {
    throw new InvalidRuleError(
      '@FollowObservables needs parentheses, with nothing in them: write @FollowObservables()',
    );
  }
  const rule: FollowRule = { kind: 'FollowObservables', library };
  // The cast: `policy` reads nothing of a decorator but its rules.
  return policy({ '~rules': [rule] } as RuleDecorator);
}
