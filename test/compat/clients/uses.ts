// The ways to use what a method returns. A use gets the method and the server.
import { setTimeout } from 'node:timers/promises';
import { LATENCY } from './servers.js';

/** Marks a use under which Retry is to repeat failed work. Under any other it must not. */
export const retried = (use) => Object.assign((...args) => use(...args), { isRetried: true });

/** Marks a use whose failure dooms its transaction: a retry inside that cannot succeed. */
export const doomed = (use) => Object.assign(use, { isDoomed: true });

/** Says which rows a use leaves in the table. */
export const leaving = (rows, use) => Object.assign(use, { leaves: rows });

export async function settled(action) {
  try {
    return { value: await action() };
  } catch (error) {
    return { error: summaryOf(error) };
  }
}

export const summaryOf = (error) => `${error?.name}: ${error?.message?.split('\n')[0]}`;

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

/** `pick` takes the part of a result that is worth comparing. */
export function awaiting(pick = (result) => result) {
  return {
    await: retried(async (method) => pick(await method())),
    catch: retried((method) =>
      method()
        .catch(summaryOf)
        .then((result) => pick(result) ?? result),
    ),
    'await twice': retried(async (method) => {
      const result = method();
      const once = () => settled(async () => pick(await result));
      return [await once(), await once()];
    }),
  };
}

export const neverAwaiting = async (method) => void method();

/** For work that starts by itself: the caller is still there when the last attempt ends. */
export async function neverAwaitingStarted(method, server) {
  method();
  await server.received();
  await setTimeout(450);
}

/** `cancel` gets the result. A cancelled one may never settle. */
export function cancelling(cancel, start = (result) => result) {
  const moments = {
    'at once': () => undefined,
    'while the server works': (server) => server.received(),
    'after the answer': async (server) => {
      await server.received();
      await setTimeout(LATENCY + 100);
    },
  };
  const useAt = (moment) => async (method, server) => {
    const result = method();
    const outcome = settled(() => start(result).then(() => 'done'));
    const waiting = moment(server);
    if (waiting !== undefined) await waiting;
    cancel(result);
    return Promise.race([outcome, setTimeout(400, 'never settles')]);
  };
  return Object.fromEntries(
    Object.entries(moments).map(([name, moment]) => [`cancel ${name}`, useAt(moment)]),
  );
}
