import { expect } from 'vitest';

/**
 * `limits` has the failures that a client cannot tell apart, and the wrong verdict that each must
 * then get. The manual lists them.
 */
export function expectGrid(printed, limits = () => ({}), fewest = 10) {
  const results = Object.entries(JSON.parse(printed));
  expect(results, 'the clients that were tried').not.toEqual([]);
  for (const [client, { tried, wrong }] of results) {
    console.log(
      `${client}: ${tried.length} failures; cannot tell: ${Object.keys(wrong).join(', ') || 'none'}`,
    );
    const due = Object.entries(limits(client))
      .filter(([name, limit]) => tried.includes(name) && (!limit.sometimes || name in wrong))
      .map(([name, limit]) => [name, limit.sometimes ?? limit]);
    expect(tried.length).toBeGreaterThan(fewest);
    expect.soft(wrong, client).toEqual(Object.fromEntries(due));
  }
}

/** A limit that depends on timing, so that the verdict may also be right. */
export const sometimes = (verdict) => ({ sometimes: verdict });

/** The limit of a client that reports a signal's timeout as a cancellation. */
export const TIMEOUT_AS_CANCELLATION = {
  "signal's timeout": 'neither',
  "signal's timeout in the body": 'neither',
};
