import { expect } from 'vitest';

/** `limits` has what cannot be told apart there, and the verdict that it may get. The manual lists them. */
export function expectGrid(printed, limits = () => ({}), fewest = 10) {
  for (const [client, { tried, wrong }] of Object.entries(JSON.parse(printed))) {
    const unexpected = Object.entries(wrong).filter(
      ([name, verdict]) => limits(client)[name] !== verdict,
    );
    console.log(
      `${client}: ${tried} failures; cannot tell: ${Object.keys(wrong).join(', ') || 'none'}`,
    );
    expect(tried).toBeGreaterThan(fewest);
    expect.soft(unexpected, client).toEqual([]);
  }
}

/** The limit of a client that reports a signal's timeout as a cancellation. */
export const TIMEOUT_AS_CANCELLATION = {
  "signal's timeout": 'neither',
  "signal's timeout in the body": 'neither',
};
