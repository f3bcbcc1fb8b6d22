/**
 * What a handler is told about the call it handles. It is safe to log: `self` and `args` can be read,
 * but are neither printed nor copied. It is only a type, and an object literal fits it.
 *
 * @example
 * ```ts
 * export function log(error: unknown, call: Call): void {
 *   console.error(`${String(call.name)} failed after ${call.attempts} attempts`, error);
 * }
 * ```
 */
export declare class Call<
  Self = unknown,
  Args extends readonly unknown[] = readonly unknown[],
  Name extends string | symbol = string | symbol,
> {
  /** The method's `this`: the instance, or the class for a static method. */
  get self(): Self;
  /** The member's name. */
  readonly name: Name;
  /** The arguments as the caller passed them, without default values. */
  get args(): Args;
  /** This scope's attempts so far, from 1. It is 0 while a `signal` is asked before the first. */
  readonly attempts: number;
  /** The value that was thrown. Under `causedBy` this is the outer error. */
  readonly thrown: unknown;
  /** How many values the caller has had. Only the call of a generator has this. */
  readonly yielded?: number;
}

export type Outcome = 'returned' | 'rescued' | 'threw';

/**
 * What an ensurer is told: the call, and how it ended.
 *
 * @example
 * ```ts
 * export function count(_self: unknown, call: EnsureCall): void {
 *   console.log(call.name, call.outcome);
 * }
 * ```
 */
export interface EnsureCall<
  Self = unknown,
  Args extends readonly unknown[] = readonly unknown[],
  Name extends string | symbol = string | symbol,
> extends Call<Self, Args, Name> {
  readonly outcome: Outcome;
  /**
   * `true` if the caller left early: it closed a generator by `break` or `return()`, or unsubscribed
   * from an Observable. Otherwise it is absent. Leaving does not make the outcome a failure.
   */
  readonly closed?: boolean;
}
