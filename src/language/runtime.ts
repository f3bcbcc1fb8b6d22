/** What only some runtimes have. */

import { isNative, nameOf } from './functions.js';
import { isFunction, read, safely } from './values.js';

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

type Test = (value: unknown) => boolean;

let proxyTest: Test | undefined;

/** Where the runtime cannot tell, nothing is a proxy. */
export function isProxy(value: object): boolean {
  proxyTest ??= (read(nodeExport('util', 'types'), 'isProxy') as Test | undefined) ?? (() => false);
  return proxyTest(value);
}

/** Node writes some built-ins in JavaScript: `EventTarget`, `EventEmitter` and the streams. */
export function isBuiltIn(type: Function): boolean {
  return (
    isNative(type) ||
    type === read(globalThis, 'EventTarget') ||
    type === nodeExport('stream', nameOf(type))
  );
}

/**
 * Calls back in a later turn of the event loop, and returns a function that cancels that. Fake
 * timers replace every timer, perhaps before we are loaded, but none replaces a message channel.
 */
export function afterTurn(callback: () => void): () => void {
  // Jest's jsdom hides the global one.
  const Channel =
    read(globalThis, 'MessageChannel') ?? nodeExport('worker_threads', 'MessageChannel');
  if (!isFunction(Channel)) return () => {};
  const { port1, port2 } = Reflect.construct(Channel, []) as MessageChannel;
  port1.onmessage = callback;
  port2.postMessage(undefined);
  return () => {
    port1.onmessage = null;
    port1.close();
  };
}

export interface Reference<Target = object> {
  deref(): Target | undefined;
}

/** Cloudflare Workers at older compatibility dates have no `WeakRef`, so there the object is kept. */
export function weakRefTo<Target extends object>(object: Target): Reference<Target> {
  return typeof WeakRef === 'function' ? new WeakRef(object) : { deref: () => object };
}
