import { nameOf, sourceOf } from '../language/functions.js';
import { isBuiltInInstance, isPlainObject } from '../language/objects.js';
import { isFunction, isObject, isString, read } from '../language/values.js';

/** How deep `describe` goes, which also ends a cycle. */
const MAX_DEPTH = 5;

/** A value much as it would be written in source. `key` is the property that holds it. */
export function describe(value: unknown, key?: string, depth = 0): string {
  if (isString(value)) return `'${value}'`;
  if (isFunction(value)) return describeFunction(value, key);
  if (!isObject(value) || isBuiltInInstance(value, RegExp)) return String(value);
  if ('~find' in value) return String(read(value, 'name'));
  if (depth === MAX_DEPTH) return 'an object';

  const keys = Object.keys(value);
  const inner = (name: string): string => describe(read(value, name), name, depth + 1);
  if (Array.isArray(value)) return `[${keys.map(inner).join(', ')}]`;
  if (!isPlainObject(value)) return 'an object';
  if (keys.length === 0) return '{}';
  return `{ ${keys.map((name) => `${name}: ${inner(name)}`).join(', ')} }`;
}

/** A rule much as it was written, with its defaults. */
export function describeRule({ kind, ...options }: { readonly kind: string }): string {
  const matchers = read(options, 'in');
  const isSingle = Array.isArray(matchers) && matchers.length === 1;
  return `@${kind}(${describe(isSingle ? { ...options, in: matchers[0] as unknown } : options)})`;
}

/** A function written in place has no name, or that of its option, so its source says more. */
function describeFunction(value: Function, key: string | undefined): string {
  const name = nameOf(value);
  return name !== '' && name !== key ? name : sourceOf(value).replace(/\n.*/s, ' ...');
}
