import { addClassRules } from '../registry/class-rules.js';
import { rescuableBases } from '../registry/hierarchy.js';
import { aClass, check } from '../rules/checks.js';

/**
 * A base class under which class rules reach every subclass, with nothing written on it. They
 * are applied to each subclass when its first instance is made.
 *
 * @example
 * ```ts
 * @Rescue({ only: /^list/, with: () => 'rescued' })
 * class Controller extends Rescuable() {}
 * class Users extends Controller {
 *   list(): string {
 *     throw new Error('no database');
 *   }
 * }
 * console.log(new Users().list()); // → rescued
 * ```
 */
export function Rescuable(): new () => object;
export function Rescuable<Base extends abstract new (...args: never) => object>(base: Base): Base;
export function Rescuable(...given: unknown[]): unknown {
  const base = (given.length > 0 ? given[0] : class {}) as new (...args: unknown[]) => object;
  check('The argument of Rescuable()', base, aClass);
  const adopted = new WeakSet();
  class Rescuable extends base {
    constructor(...args: unknown[]) {
      // Before `super`, so that the methods its constructor calls are covered.
      if (!adopted.has(new.target)) {
        addClassRules(new.target, []);
        adopted.add(new.target);
      }
      super(...args);
    }
  }
  rescuableBases.add(Rescuable);
  return Rescuable;
}
