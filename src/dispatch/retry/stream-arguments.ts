/** Finds the streams among a call's arguments, as one that an attempt has read is empty for the next. */

import { isProxy } from '../../language/runtime.js';
import { asStream, type SpentTest } from '../../language/streams.js';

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

/** A test for each stream that the call could use up. `flatMap` would add 100 ns to a call. */
export function watchStreams(args: readonly unknown[]): SpentTest[] {
  const tests: SpentTest[] = [];
  for (const argument of args) if (isContainer(argument)) tests.push(...watchStreamsIn(argument));
  return tests;
}

function isContainer(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/**
 * It goes level by level, so that one large value does not hide a stream beside it. Every call with
 * an object comes here, so it is written as plain loops.
 */
function watchStreamsIn(argument: object): SpentTest[] {
  const tests: SpentTest[] = [];
  let level = [argument];
  let seen = 0;
  for (let depth = 0; level.length > 0; depth++) {
    const next: object[] = [];
    for (const object of level) {
      if (isProxy(object) || ArrayBuffer.isView(object)) continue;
      try {
        const stream = asStream(object);
        if (stream?.isSpent) tests.push(stream.isSpent);
        if (!stream && depth < DEEPEST && seen < MOST_VALUES) seen += addContainers(object, next);
      } catch {
        // What cannot be looked into is passed over.
      }
    }
    level = next;
  }
  return tests;
}

/** Adds the objects that one holds to a list, and gives how many values it has seen. It runs no getter. */
function addContainers(object: object, list: object[]): number {
  if (object instanceof Map || object instanceof Set) {
    return object.size > MOST_ITEMS ? 0 : addContainers([...object.values()], list);
  }
  const keys = keysOf(object);
  for (const key of keys) {
    const value: unknown = Object.getOwnPropertyDescriptor(object, key)?.value;
    if (isContainer(value)) list.push(value);
  }
  return keys.length;
}

function keysOf(object: object): PropertyKey[] {
  if (Array.isArray(object)) return [...Array(Math.min(object.length, MOST_ITEMS)).keys()];
  if (tooLarge.has(object)) return [];
  const keys = Object.keys(object);
  if (keys.length <= MOST_VALUES) return keys;
  tooLarge.add(object);
  return [];
}
