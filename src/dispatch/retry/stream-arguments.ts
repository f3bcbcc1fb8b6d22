/** Finds the streams among a call's arguments, as one that an attempt has read is empty for the next. */

import { isProxy } from '../../language/runtime.js';
import { asStream, type SpentTest } from '../../language/streams.js';
import { safely } from '../../language/values.js';

/** The bounds of the search, for each argument. `{ input: { files: [{ stream }] } }` is 4 deep. */
const DEEPEST = 4;
const MOST_VALUES = 1000;
const MOST_ITEMS = 100;

/** Objects with more keys than are searched. Even to list those keys again would be slow. */
const tooLarge = new WeakSet<object>();

/** It takes the arguments spread, so that the engine need not build an array if none is an object. */
export function holdStreams(...args: unknown[]): boolean {
  for (let index = 0; index < args.length; index++) {
    const argument = args[index];
    if (isContainer(argument) && watchStreamsIn(argument).length > 0) return true;
  }
  return false;
}

/** A test for each stream that the call could use up. */
export function watchStreams(args: readonly unknown[]): SpentTest[] {
  return args.filter(isContainer).flatMap(watchStreamsIn);
}

function isContainer(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/** It goes level by level, so that one large value does not hide a stream beside it. */
function watchStreamsIn(argument: object): SpentTest[] {
  const tests: SpentTest[] = [];
  let level = [argument];
  let seen = 0;
  for (let depth = 0; depth <= DEEPEST && level.length > 0; depth++) {
    const next: object[] = [];
    for (const object of level) {
      if (isProxy(object) || ArrayBuffer.isView(object)) continue;
      safely(() => {
        const stream = asStream(object);
        if (stream?.isSpent) tests.push(stream.isSpent);
        if (stream || depth === DEEPEST || seen >= MOST_VALUES) return;
        const values = ownValuesOf(object);
        seen += values.length;
        next.push(...values.filter(isContainer));
      });
    }
    level = next;
  }
  return tests;
}

/** It runs no getter. */
function ownValuesOf(object: object): unknown[] {
  if (object instanceof Map || object instanceof Set) {
    return object.size > MOST_ITEMS ? [] : Array.from<unknown>(object.values());
  }
  return keysOf(object).map((key): unknown => Reflect.getOwnPropertyDescriptor(object, key)?.value);
}

function keysOf(object: object): PropertyKey[] {
  if (Array.isArray(object)) return [...Array(Math.min(object.length, MOST_ITEMS)).keys()];
  if (tooLarge.has(object)) return [];
  const keys = Object.keys(object);
  if (keys.length <= MOST_VALUES) return keys;
  tooLarge.add(object);
  return [];
}
