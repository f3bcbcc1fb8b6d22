import { read } from './values.js';

/** Holds both a new error and the earlier one it would have replaced, as `using` does. */
export const suppress = (error: unknown, suppressed: unknown): Error => {
  const name = 'SuppressedError';
  const Suppressed = (read(globalThis, name) ?? Error) as ErrorConstructor;
  return Object.assign(new Suppressed(), {
    name,
    message: 'An error suppressed another',
    error,
    suppressed,
  });
};

/** Runs a user's code that is not meant to throw while `thrown` is being handled. */
export const keeping = <Result>(thrown: unknown, step: () => Result): Result => {
  try {
    return step();
  } catch (error) {
    throw suppress(error, thrown);
  }
};
