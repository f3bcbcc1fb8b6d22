import { causesOf } from '../language/causes.js';
import { defineProperty, isError, isErrorClass } from '../language/kinds.js';
import { keeping } from '../language/suppress.js';
import { isString, read, safely, type Method } from '../language/values.js';
import { demand } from '../rules/refusal.js';
import { callOf, type Run } from './run.js';

/** Builds the error that an `as` rule throws. */
export const translate = (run: Run, as: Method, error: unknown): Error => {
  const cause = run.thrown;
  const made = keeping(cause, (): unknown =>
    isErrorClass(as)
      ? new (as as ErrorConstructor)([error, read(error, 'message')].find(isString), {
          cause,
        })
      : as.call(run.self, error, callOf(run)),
  );
  demand(isError(made), '@Rescue "as"', made, 'an error', { cause });
  // A function may unwrap an error rather than make one, and a thrown value is never written to.
  if (!causesOf(cause).has(made)) {
    if (made.cause === undefined) {
      defineProperty(made, 'cause', { value: cause, writable: true, configurable: true });
    }
    // Our frames lie between the user's wherever covered methods call each other, so they are found
    // by file: the built one, or `src/` under source maps. Inside a bundle there is no telling.
    safely(() => {
      const [home] = /[^\s(@]*(rescata\.c?js|(?=dispatch.translate))/.exec(new Error().stack!)!;
      made.stack = made.stack!.replace(/\n.*/g, (line) => (line.includes(home) ? '' : line));
    });
  }
  return made;
};
