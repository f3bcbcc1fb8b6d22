/** Builds the error that an `as` rule throws. */

import { causesOf, isError, isErrorClass } from '../../language/errors.js';
import { suppress } from '../../language/suppress.js';
import { isString, read, safely } from '../../language/values.js';
import { describe } from '../../rules/describe.js';
import type { Handler, RescueRule } from '../../rules/rule.js';
import { consult, findHandler, refusalOf } from '../handlers.js';
import { callOf, type Run } from '../run.js';
import { atOnce, type Steps } from '../task.js';

type TranslatingRule = RescueRule & { readonly as: Handler };

export function* translate(
  run: Run,
  rule: TranslatingRule,
  error: unknown,
  thrown: unknown,
): Steps<Error> {
  const as = findHandler(run, rule, rule.as, thrown);
  const result = yield atOnce(() =>
    isErrorClass(as)
      ? new as(messageOf(error), { cause: thrown })
      : consult(run, rule, as, error, callOf(run, thrown)),
  );
  if (result.kind === 'failed') return suppress(result.thrown, thrown);
  const made = result.value;
  if (!isError(made)) {
    throw refusalOf(run, `"as" of @Rescue must return an error, not ${describe(made)}`, thrown);
  }
  // A function may unwrap an error rather than make one, and a thrown value is never written to.
  if (causesOf(thrown).has(made)) return made;

  if (made.cause === undefined) {
    Reflect.defineProperty(made, 'cause', { value: thrown, writable: true, configurable: true });
  }
  removeOurFrames(made);
  return made;
}

function messageOf(error: unknown): string | undefined {
  return [error, read(error, 'message')].find(isString);
}

/** The built file, or under source maps the `src/` folder, as this file's own frame shows it. */
// Stryker disable next-line Regex: the built files' names matter only to the package's tests
const OUR_PATH = /[^\s(@]*(rescata\.c?js|(?=dispatch.steps.translate))/;

/**
 * Our frames lie between the user's wherever covered methods call each other, so they are found by
 * their path. Inside an application's bundle there is no telling, and they stay.
 */
function removeOurFrames(error: Error): void {
  const path = OUR_PATH.exec(String(new Error().stack))?.[0];
  const stack = read(error, 'stack');
  if (path === undefined || !isString(stack)) return;
  const value = stack.replace(/\n.*/g, (line) => (line.includes(path) ? '' : line));
  safely(() => (error.stack = value));
}
