/** The diagram of docs/order.md: what one scope does once the first attempt has ended. */

import type { Ending } from './ending.js';
import type { Run } from './run.js';
import { ensure } from './steps/ensure.js';
import { report } from './steps/report.js';
import { rescue } from './steps/rescue.js';
import { retry } from './steps/retry.js';
import type { Steps } from './task.js';

export function* conclude(run: Run, first: Ending): Steps {
  const last = yield* retry(run, first);
  report(run, last);
  const handled = yield* rescue(run, last);
  return yield* ensure(run, handled);
}
