/**
 * Errors that a framework throws to steer itself, by the signs that it knows them by. A rule with
 * no `in` and no `when` leaves them alone.
 */

import { chainOf } from '../language/objects.js';
import { read, safely } from '../language/values.js';
import { compile } from './compile.js';

/** No rule takes these. */
export const isSteering = testOf(
  // BullMQ.
  ['DelayedError', 'WaitingError', 'WaitingChildrenError'],
  [
    // BullMQ's rate limit, which it knows by this alone. A minifier leaves the others only this too.
    { message: /^bullmq:(rateLimitExceeded|movedTo)/ },
    // Next.
    { digest: /^(NEXT_|DYNAMIC_SERVER_USAGE|BAILOUT_TO_CLIENT_SIDE|HANGING_PROMISE_REJECTION)/ },
    // LangGraph.
    { is_bubble_up: true },
    // Temporal.
    { [Symbol.for('__temporal_isCompleteAsyncError')]: true },
  ],
);

/** These are failures, but ask not to be retried. */
export const forbidsRetry = testOf(
  // BullMQ; Inngest.
  ['UnrecoverableError', 'NonRetriableError'],
  // Temporal.
  [{ [Symbol.for('__temporal_isApplicationFailure')]: true, nonRetryable: true }],
);

/** These frameworks know a class by its name or by `instanceof`, so a parent's name counts too. */
function testOf(classNames: unknown[], shapes: object[]): (error: Error) => boolean {
  const matchers = compile(shapes, 'A signal');
  const isNamed = (link: object): boolean =>
    [link, read(link, 'constructor')].some((each) => classNames.includes(read(each, 'name')));
  return (error) =>
    matchers.some((matcher) => matcher['~find'](error)) ||
    safely(() => chainOf(error).some(isNamed)) === true;
}
