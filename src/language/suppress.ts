declare const SuppressedError: new (error: unknown, suppressed: unknown, message: string) => Error;

/** Holds both a new error and the earlier one it would have replaced, as `using` does. */
export const suppress = (error: unknown, suppressed: unknown): Error => {
  const message = 'An error was thrown while another was handled';
  return typeof SuppressedError === 'function'
    ? new SuppressedError(error, suppressed, message)
    : Object.assign(new Error(message), { name: 'SuppressedError', error, suppressed });
};

/** Runs a user's code that is not meant to throw while `thrown` is being handled. */
export const keeping = <Result>(thrown: unknown, step: () => Result): Result => {
  try {
    return step();
  } catch (error) {
    throw suppress(error, thrown);
  }
};
