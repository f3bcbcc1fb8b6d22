import { sleep } from '../behaviour/probes.js';

/** What the process was told by this event while the action ran, or just after. */
async function toldBy(event, action) {
  const errors = [];
  const listeners = process.listeners(event);
  process.removeAllListeners(event).on(event, (error) => errors.push(error));
  try {
    await action();
    await sleep(20);
  } finally {
    process.removeAllListeners(event);
    for (const listener of listeners) process.on(event, listener);
  }
  return errors;
}

export const unhandledRejections = (action) => toldBy('unhandledRejection', action);

/** The errors that would have ended the process. */
export const uncaughtErrors = (action) => toldBy('uncaughtException', action);
