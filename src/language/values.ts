/** Questions about any value at all. None of them throws, whatever the value is. */

export type Name = string | symbol;

export type Method = (this: unknown, ...args: unknown[]) => unknown;

export const isFunction = (value: unknown): value is Method => typeof value === 'function';

export const isString = (value: unknown): value is string => typeof value === 'string';

export const isName = (value: unknown): value is Name =>
  isString(value) || typeof value === 'symbol';

export const isObject = (value: unknown): value is object =>
  typeof value === 'object' ? value !== null : isFunction(value);

/** What a hostile value will not tell (a getter throws, a proxy is revoked) is `undefined`. */
export const safely = <Answer>(question: () => Answer): Answer | undefined => {
  try {
    return question();
  } catch {
    return undefined;
  }
};

export const read = (value: unknown, key: Name): unknown => {
  try {
    return (value as Record<Name, unknown> | undefined)?.[key];
  } catch {
    return undefined;
  }
};

/** Does not go through `read`: this runs on every result, and a fixed key is much faster. */
export const isThenable = (value: unknown): value is PromiseLike<unknown> => {
  try {
    return isObject(value) && isFunction((value as { then?: unknown }).then);
  } catch {
    return false;
  }
};
