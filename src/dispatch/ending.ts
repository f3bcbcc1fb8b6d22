/** How a call has ended so far. Each step of `conclude` takes an ending and gives the next. */

export interface Returned {
  readonly kind: 'returned';
  readonly value: unknown;
  readonly thrown: undefined;
}

/** Something was thrown, and the scope's rules have yet to deal with it. */
export interface Failed {
  readonly kind: 'failed';
  readonly thrown: unknown;
}

export interface Rescued {
  readonly kind: 'rescued';
  readonly value: unknown;
  readonly thrown: unknown;
}

/** `error` is on its way out of the scope. It is `thrown` itself unless a handler threw too. */
export interface Escaped {
  readonly kind: 'escaped';
  readonly error: unknown;
  readonly thrown: unknown;
}

/**
 * A sync call has got a value that ends later, such as a promise. The steps let this
 * pass, and the adapter for that kind of value goes through them again when it has its result.
 */
export interface Pending<Value = unknown> {
  readonly kind: 'pending';
  readonly value: Value;
  readonly thrown: undefined;
  readonly settle: (result: Result) => Ending;
}

/** How one piece of a user's code ended. */
export type Result = Returned | Failed;

export type Ending = Returned | Failed | Rescued | Escaped | Pending;

export function returned(value: unknown): Returned {
  return { kind: 'returned', value, thrown: undefined };
}

export function failed(thrown: unknown): Failed {
  return { kind: 'failed', thrown };
}

export function rescued(value: unknown, thrown: unknown): Rescued {
  return { kind: 'rescued', value, thrown };
}

export function escaped(error: unknown, thrown: unknown): Escaped {
  return { kind: 'escaped', error, thrown };
}

/** The result of an attempt is the call's ending as it is, so it needs no `settle`. */
export function pending<Value>(
  value: Value,
  settle: Pending['settle'] = (result) => result,
): Pending<Value> {
  return { kind: 'pending', value, thrown: undefined, settle };
}

/** The error that an ending throws, or the value that it returns. */
export function contentOf(ending: Ending): unknown {
  if (ending.kind === 'escaped') return ending.error;
  return ending.kind === 'failed' ? ending.thrown : ending.value;
}

export function awaitResult(value: unknown): Promise<Result> {
  return Promise.resolve(value).then(returned, failed);
}

/** Returns or throws, as the ending says. */
export function deliver(ending: Ending): unknown {
  if (ending.kind === 'escaped') throw ending.error;
  if (ending.kind === 'failed') throw ending.thrown;
  return ending.value;
}
