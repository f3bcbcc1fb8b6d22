/** What it means when a caller uses a member of a thenable. */

import type { Name } from '../../../language/values.js';
import type { StopReason } from '../../retry/attempts.js';

/** What Mongoose, Drizzle, postgres.js and MikroORM document as the same as awaiting a builder. */
const SYNONYMS_OF_AWAIT: readonly Name[] = ['exec', 'execute', 'getResult', 'getResultList'];

export function isAwaiting(name: Name): boolean {
  return name === 'then' || name === 'catch' || name === 'finally';
}

export function isSynonymOfAwait(name: Name): boolean {
  return SYNONYMS_OF_AWAIT.includes(name);
}

export function isCancelling(name: Name): boolean {
  return name === 'cancel' || name === 'abort' || name === 'kill';
}

export function isCloning(name: Name): boolean {
  return name === 'clone';
}

/** Two names that give the same answer here are treated alike when they are called. */
export function meaningOf(name: Name): Name {
  if (isAwaiting(name) || isCloning(name)) return name;
  if (isSynonymOfAwait(name)) return 'runs it';
  return isCancelling(name) ? 'cancels it' : 'uses it';
}

export function stopReasonOf(name: Name): StopReason {
  return isCancelling(name) ? 'aborted' : 'stopped';
}

/** Any use but awaiting it or asking its type may add work that the method knows nothing of. */
export function makesCallerOwned(name: Name): boolean {
  return !isAwaiting(name) && name !== 'constructor' && name !== Symbol.toStringTag;
}
