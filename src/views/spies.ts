/** Tells whether a method of a view is under a test's spy. */

import { isGenerator } from '../language/functions.js';
import { isTestDouble } from '../language/test-doubles.js';
import { isFunction, type Method } from '../language/values.js';

export class Replacements {
  /** For each function written to the view: the method that it replaced, and those under that spy. */
  readonly #methodsUnder = new WeakMap<Method, readonly Method[]>();

  /** Every function is noted, because Vitest 3 marks its spy only after it has written it. */
  note(written: Method, replaced: Method): void {
    // Only a spy's record is ever used. Any other would keep all the earlier functions alive.
    if (!isTestDouble(replaced)) this.#methodsUnder.delete(replaced);
    this.#methodsUnder.set(written, [replaced, ...(this.#methodsUnder.get(replaced) ?? [])]);
  }

  /**
   * A spy calls straight on to the method, so the rules around it are enough. Any other wrapper may
   * call later or hide the result. So may a spy on a generator, unless it is a generator function
   * itself: the rules around it would not follow the iteration.
   */
  isSpyOn(method: Method, installed: unknown): boolean {
    return (
      isFunction(installed) &&
      this.#methodsUnder.get(installed)?.includes(method) === true &&
      isTestDouble(installed) &&
      (isGenerator(installed) || !isGenerator(method))
    );
  }
}
