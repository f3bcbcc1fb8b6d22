/** The entry `rescata/rxjs`: the only file that loads rxjs. */

import { InvalidRuleError, policy, type RuleDecorator } from 'rescata';
import { EMPTY, finalize, isObservable, Observable, of, Subject, takeUntil } from 'rxjs';
import type { FollowRule } from './rules/rule.js';
import type { StreamLibrary, StreamObserver } from './rules/stream-library.js';

const library: StreamLibrary = {
  follows: (value) => isObservable(value) && !hasControls(value),

  create: (start) =>
    new Observable((subscriber) => {
      const closed = new Subject<void>();
      start({
        subscriber,
        isClosed: () => subscriber.closed,
        onClose(listener) {
          subscriber.add(listener);
          subscriber.add(() => closed.next());
        },
        play: (source, observer) =>
          play(subscriber.closed ? EMPTY : toObservable(source).pipe(takeUntil(closed)), observer),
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

function play(source: Observable<unknown>, observer: StreamObserver): void {
  let tellEnd = (): void => observer.complete();
  source.pipe(finalize(() => tellEnd())).subscribe({
    next: (value) => observer.next(value),
    error(thrown: unknown) {
      tellEnd = () => observer.error(thrown);
    },
  });
}

/**
 * Makes the rules of its scope follow an Observable that a method returns. Each subscription is a
 * call of its own, and an error notification is its throw.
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
