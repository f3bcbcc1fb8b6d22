/** Follows a result that settles later, without taking from it anything the caller could use. */

import { apply, isInstance, isNative, ownKeys } from '../language/kinds.js';
import { isThenable, read, type Method, type Name } from '../language/values.js';
import { viewOf, type Source } from './view.js';

/** Does to a fresh builder what the caller did to the first one. */
type Replay = (builder: unknown) => unknown;

/** Attaches the rules to a promise. `replay` is there if the promise came from a lazy thenable. */
type Attach = (promise: PromiseLike<unknown>, replay?: Replay) => PromiseLike<unknown>;

const invoke = (target: unknown, name: Name, args: unknown[]): unknown =>
  apply(read(target, name) as Method, target, args);

const isAwaiting = (name: Name): boolean =>
  name === 'then' || name === 'catch' || name === 'finally';

export const follow = (
  pending: PromiseLike<unknown>,
  attach: Attach,
  source?: Source,
  replay?: Replay,
): unknown => {
  if (isInstance(pending, Promise)) return withMembers(pending, attach(pending, replay), source);

  // Any other thenable starts when the view is awaited. Until then, note what is done to it.
  let started: unknown;
  let replayed: Replay = replay ?? ((fresh) => fresh);
  return viewOf(pending, (name) => (...args) => {
    const earlier = replayed;
    if (isAwaiting(name))
      return invoke((started ??= attach(Promise.resolve(pending), earlier)), name, args);
    const result = invoke(pending, name, args);
    if (result !== pending && isThenable(result)) {
      return follow(result, attach, undefined, (fresh) => invoke(earlier(fresh), name, args));
    }
    // A changed builder is a new query, which the next `await` must run.
    if (result === pending) started = undefined;
    if (result === pending || result === undefined)
      replayed = (fresh) => (invoke((fresh = earlier(fresh)), name, args), fresh);
    return result;
  });
};

/** `followed`, with the extra members of the promise it follows. */
const withMembers = (
  original: PromiseLike<unknown>,
  followed: PromiseLike<unknown>,
  source?: Source,
): unknown =>
  // Async hooks put symbols on every promise; those are on `followed` too.
  (original.constructor === Promise || isNative(original.constructor)) &&
  ownKeys(original).every((key) => key in followed)
    ? followed
    : viewOf(
        original,
        (name, method) =>
          function (...args) {
            if (isAwaiting(name)) return invoke(followed, name, args);
            const result: unknown = apply(method, this, args);
            if (result === this || !isInstance(result, Promise)) return result;
            // A caller who learns of the failure this way, as by `.json()`, never awaits `followed`.
            return withMembers(
              result,
              result.catch((reason: unknown) => {
                followed.then(undefined, () => undefined);
                throw reason;
              }),
            );
          },
        source,
      );
