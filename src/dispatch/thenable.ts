/** Follows a result that settles later, without taking from it anything the caller could use. */

import { apply, isInstance, isNative, ownKeys } from '../language/kinds.js';
import { isThenable, read, type Method, type Name } from '../language/values.js';
import { viewOf } from './view.js';

/** Does to a fresh builder what the caller did to the first one. */
type Replay = (builder: unknown) => unknown;

/** Attaches the rules to a promise, and returns the promise of the outcome. */
type Attach = (promise: PromiseLike<unknown>, replay: Replay) => PromiseLike<unknown>;

const invoke = (target: unknown, name: Name, args: unknown[]): unknown =>
  apply(read(target, name) as Method, target, args);

/**
 * A promise is followed at once; any other thenable when it is awaited. The caller gets a view of
 * it, unless it is a plain promise, which has nothing else to show.
 */
export const follow = (
  pending: PromiseLike<unknown>,
  attach: Attach,
  replay: Replay = (fresh) => fresh,
): unknown => {
  const isPromise: boolean = isInstance(pending, Promise);
  let followed = isPromise && attach(pending, replay);
  // Async hooks put symbols on every promise; those are on `followed` too.
  if (
    followed &&
    (pending.constructor === Promise || isNative(pending.constructor)) &&
    ownKeys(pending).every((key) => key in (followed as object))
  ) {
    return followed;
  }
  // A caller who learns of the failure from another promise, as by `.json()`, never awaits this one.
  const surface: Attach = (other) =>
    other.then(undefined, (error: unknown) => {
      invoke(followed, 'then', [undefined, () => undefined]);
      throw error;
    });

  return viewOf(pending, (name) => (...args) => {
    const earlier = replay;
    if (name === 'then' || name === 'catch' || name === 'finally') {
      return invoke((followed ||= attach(Promise.resolve(pending), earlier)), name, args);
    }
    const result = invoke(pending, name, args);
    if (result !== pending && isThenable(result)) {
      return follow(result, isPromise ? surface : attach, (fresh) =>
        invoke(earlier(fresh), name, args),
      );
    }
    // A method that answers no question must have changed the builder.
    if (result === pending || result === undefined) {
      replay = (fresh) => {
        const builder = earlier(fresh);
        invoke(builder, name, args);
        return builder;
      };
    }
    // A changed builder is a new query, which the next `await` must run.
    if (result === pending && !isPromise) followed = false;
    return result;
  });
};
