/** Knows what test tools put in place of real things, by the marks that the tools give them. */

import { nameOf } from './functions.js';
import { isObject, read } from './values.js';

/** A spy or a stub of Jest, Vitest, `node:test` or Sinon. */
export function isTestDouble(value: unknown): boolean {
  return isObject(read(value, 'mock')) || read(value, 'isSinonProxy') === true;
}

/** Both functions are looked at, as a test often spies on one, which hides whether it is real. */
function fakeTimers(): unknown[] {
  const timers = [setTimeout, clearTimeout];
  // Jest's legacy timers are plain mocks.
  return timers.every(isTestDouble) ? timers : timers.filter(isFakeTimer);
}

export function areTimersFake(): boolean {
  return fakeTimers().length > 0;
}

/** Returns a function that tells whether the present timers were fakes that have since been removed. */
export function watchFakeClock(): () => boolean {
  const fakes = fakeTimers();
  return () => fakes.length > 0 && !fakes.includes(setTimeout) && !fakes.includes(clearTimeout);
}

/** Those of Jest, Vitest and Sinon have a clock. Those of `node:test` are its private methods. */
function isFakeTimer(timer: unknown): boolean {
  return read(timer, 'clock') !== undefined || nameOf(timer).startsWith('bound #');
}
