/**
 * Errors that a framework throws to steer itself, by the signs that it knows them by. A rule with
 * no `in` and no `when` leaves them alone. It uses no RegExp: near the end of the stack, V8 ends
 * the process when it fails to compile one.
 */

import { chainOf } from '../language/objects.js';
import { isString, read, safely } from '../language/values.js';

const NEXT_DIGESTS = ['NEXT_', 'DYNAMIC_SERVER_USAGE', 'BAILOUT_TO_CLIENT_SIDE', 'HANGING_PROMISE'];

/** BullMQ knows its rate limit by the message alone. A minifier leaves the others only that too. */
const BULLMQ_MESSAGES = ['bullmq:rateLimitExceeded', 'bullmq:movedTo'];

/** No rule takes these: Next's, BullMQ's, LangGraph's and Temporal's. */
export function isSteering(error: Error): boolean {
  return (
    startsWithOneOf(NEXT_DIGESTS, read(error, 'digest')) ||
    startsWithOneOf(BULLMQ_MESSAGES, read(error, 'message')) ||
    isOfClass(['DelayedError', 'WaitingError', 'WaitingChildrenError'], error) ||
    read(error, 'is_bubble_up') === true ||
    isOfTemporal('CompleteAsyncError', error)
  );
}

/** These are failures, but ask not to be retried: BullMQ's, Inngest's and Temporal's. */
export function forbidsRetry(error: Error): boolean {
  return (
    isOfClass(['UnrecoverableError', 'NonRetriableError'], error) ||
    (isOfTemporal('ApplicationFailure', error) && read(error, 'nonRetryable') === true)
  );
}

function startsWithOneOf(starts: string[], text: unknown): boolean {
  return isString(text) && starts.some((start) => text.startsWith(start));
}

/** These frameworks know a class by its name or by `instanceof`, so a parent's name counts too. */
function isOfClass(names: unknown[], error: Error): boolean {
  const classes = safely(() => chainOf(error).map((link) => read(link, 'constructor')));
  return [error, classes].flat().some((each) => names.includes(read(each, 'name')));
}

function isOfTemporal(className: string, error: Error): boolean {
  return read(error, Symbol.for(`__temporal_is${className}`)) === true;
}
