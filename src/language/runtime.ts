/** What only some runtimes have. */

import { isNative, nameOf } from './functions.js';
import { read, safely } from './values.js';

interface Process {
  getBuiltinModule(name: string): unknown;
}

/** An export of one of Node's modules, in a runtime that has them. */
export function nodeExport(module: string, name: string): unknown {
  // Read by name, because an edge build warns of every use of `process` that it can see.
  const process = read(globalThis, 'process') as Process;
  return read(
    safely(() => process.getBuiltinModule(module)),
    name,
  );
}

/** Node writes some built-ins in JavaScript: `EventTarget`, `EventEmitter` and the streams. */
export function isBuiltIn(type: Function): boolean {
  return (
    isNative(type) ||
    type === read(globalThis, 'EventTarget') ||
    type === nodeExport('stream', nameOf(type))
  );
}

export interface Reference {
  deref(): object | undefined;
}

/** Cloudflare Workers at older compatibility dates have no `WeakRef`, so there the object is kept. */
export function weakRefTo(object: object): Reference {
  return typeof WeakRef === 'function' ? new WeakRef(object) : { deref: () => object };
}
