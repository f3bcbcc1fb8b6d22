import { matches } from 'rescata';
import { networkError, transient } from 'rescata/http';
import { expect } from 'vitest';
import { rejectionOf } from '../../behaviour/probes.js';
import { answering } from './scripted-server.js';

export const errorOf = async (request, answer) =>
  rejectionOf(request((await answering(answer)).url));

/** Whether the error for this answer is `transient`. As it is an answer, it is no `networkError`. */
export async function isTransient(request, answer) {
  const error = await errorOf(request, answer);
  expect(matches(error, networkError)).toBe(false);
  return matches(error, transient);
}
