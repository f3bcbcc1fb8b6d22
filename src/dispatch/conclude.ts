/** The diagram of docs/order.md: what one scope does once the first attempt has ended. */

import type { Ending } from './ending.js';
import { emit } from './events.js';
import type { Run } from './run.js';
import { ensure } from './steps/ensure.js';
import { report } from './steps/report.js';
import { rescue } from './steps/rescue.js';
import { retry } from './steps/retry.js';
import type { Steps } from './task.js';

/** Entering a step costs about 100 ns, so a scope passes over those for which it has no rule. */
export function* conclude(run: Run, first: Ending): Steps {
  const last = run.scope.hasRetries ? yield* retry(run, first) : first;
  report(run, last);
  const handled = yield* rescue(run, last);
  const ending = run.scope.hasEnsurers ? yield* ensure(run, handled) : handled;
  if (ending.kind === 'escaped') emit(run, 'escaped', ending.error, ending.thrown);
  return ending;
}
