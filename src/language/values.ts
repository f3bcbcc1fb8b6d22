/** Questions about any value at all. No value makes one of them throw. Only the end of the stack does. */

export type Name = string | symbol;

export type Method = (this: unknown, ...args: unknown[]) => unknown;

export interface Class {
  readonly name: string;
  readonly prototype: object;
}

export function isFunction(value: unknown): value is Method {
  return typeof value === 'function';
}

export function isString(value: unknown): value is string {
  return typeof value === 'string';
}

export function isName(value: unknown): value is Name {
  return isString(value) || typeof value === 'symbol';
}

export function isObject(value: unknown): value is object {
  return (typeof value === 'object' && value !== null) || typeof value === 'function';
}

/** What a hostile value will not tell (a getter throws, a proxy is revoked) is `undefined`. */
export function safely<Answer>(question: () => Answer): Answer | undefined {
  try {
    return question();
  } catch {
    overflowIfStackIsLow();
    return undefined;
  }
}

/** As arguments, these fill 64 kB. V8 needs 40 kB free to call a function for the first time. */
const STACK_WORDS_NEEDED = 8000;

/**
 * Near the end of the stack a question fails whatever the value is. To take that for a "no" would
 * let a rescuer have an error that its `unless` names, so the overflow goes on.
 */
function overflowIfStackIsLow(): void {
  Reflect.apply(isObject, undefined, Array(STACK_WORDS_NEEDED));
}

export function read(value: unknown, key: Name): unknown {
  // Not `Reflect.get`, which is slower, as each named ensurer is looked up here.
  return isObject(value) ? safely(() => (value as Record<Name, unknown>)[key]) : undefined;
}

export function ownDescriptor(object: object, key: Name): PropertyDescriptor | undefined {
  return safely(() => Reflect.getOwnPropertyDescriptor(object, key));
}

/** Like `read`, but only of a property that is really there: a proxy may make up any other. */
export function peek(value: unknown, key: Name): unknown {
  for (let link: unknown = value; isObject(link);) {
    const holder = link;
    const descriptor = ownDescriptor(holder, key);
    if (descriptor !== undefined) return descriptor.get ? read(value, key) : descriptor.value;
    link = safely(() => Reflect.getPrototypeOf(holder));
  }
  return undefined;
}
