/**
 * The steps are written once for sync and async calls: where one would call a user's code and
 * perhaps await it, it yields a task, and gets back how that ended. This also keeps the steps out
 * of the stack of any error that the code makes.
 */

import type { Ending, Result } from './ending.js';

export type Action = () => unknown;

export interface Task {
  readonly role: 'forCaller' | 'chore' | 'atOnce';
  readonly action: Action;
}

export type Steps<Answer = Ending> = Generator<Task, Answer, Result>;

/** An attempt or a rescuer: what it gives is the call's result. */
export function forCaller(action: Action): Task {
  return { role: 'forCaller', action };
}

/** Waited out where the call can wait, though nobody reads its result. */
export function chore(action: Action): Task {
  return { role: 'chore', action };
}

/** Never waited for. */
export function atOnce(action: Action): Task {
  return { role: 'atOnce', action };
}
