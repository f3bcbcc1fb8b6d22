import { sleep } from '../behaviour/probes.js';

/** The rejections that nobody handled while the action ran, or just after. */
export async function unhandledRejections(action) {
  const reasons = [];
  const listeners = process.listeners('unhandledRejection');
  process
    .removeAllListeners('unhandledRejection')
    .on('unhandledRejection', (reason) => reasons.push(reason));
  try {
    await action();
    await sleep(20);
  } finally {
    process.removeAllListeners('unhandledRejection');
    for (const listener of listeners) process.on('unhandledRejection', listener);
  }
  return reasons;
}
