// Node's own functions and classes under rules.
import { execFile } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { Transform } from 'node:stream';
import { promisify, types } from 'node:util';
import { guard, Rescue } from 'rescata';
import { expect, test } from 'vitest';
import { Base, raise } from '../behaviour/probes.js';

test('a promisified execFile keeps its child', async () => {
  const promise = guard(
    promisify(execFile),
    Rescue((error) => error.signal),
  )(process.execPath, ['-e', 'setTimeout(() => {}, 60000)']);
  promise.child.kill();
  expect(await promise).toBe('SIGTERM');
});

test("class rules leave Node's emitters and streams alone", () => {
  for (const BuiltIn of [EventEmitter, Transform]) {
    @Rescue(() => {})
    class Service extends BuiltIn {
      own() {}
    }
    expect(Reflect.ownKeys(Service.prototype)).toEqual(['constructor', 'own']);
  }
});

test("a view's disposer is no proxy, and has its rules and the original's properties", () => {
  for (const key of [Symbol.dispose, Symbol.asyncDispose]) {
    const close = Object.assign((_force) => raise(new Base()), { label: 'close' });
    const disposer = guard(
      { [key]: close },
      Rescue(() => 'rescued'),
    )[key];
    expect([types.isProxy(disposer), disposer()]).toEqual([false, 'rescued']);
    expect([disposer.name, disposer.length, disposer.label]).toEqual([close.name, 1, 'close']);
  }
});

test("a builder's disposer is no proxy, even if another name for it was read first", () => {
  const close = () => 'closed';
  const builder = { then() {}, close, [Symbol.dispose]: close };
  const view = guard(
    () => builder,
    Rescue(() => {}),
  )();
  expect([view.close(), view[Symbol.dispose]()]).toEqual(['closed', 'closed']);
  expect(types.isProxy(view[Symbol.dispose])).toBe(false);
});
