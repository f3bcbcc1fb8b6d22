// A view behaves as its object does, whatever is done to either.
import { assert } from 'chai';
import { guard, Rescue } from 'rescata';
import { test } from 'vitest';
import { fail, rescued, thrownBy } from './probes.js';

const viewOf = (object) => guard(object, Rescue(rescued));

test('a view, or its object, can be frozen, sealed or closed, and the rules still hold', () => {
  for (const [close, isClosed] of [
    [Object.freeze, Object.isFrozen],
    [Object.seal, Object.isSealed],
    [Object.preventExtensions, (object) => !Object.isExtensible(object)],
  ]) {
    for (const side of ['view', 'object']) {
      const object = { size: 1, run: fail };
      const view = viewOf(object);
      assert.isFalse(isClosed(view));
      close({ view, object }[side]);
      assert.deepEqual([isClosed(view), isClosed(object), view.run()], [true, true, 'rescued']);
      assert.deepEqual([Object.keys(view), view.size], [['size', 'run'], 1]);
      assert.strictEqual(Object.getPrototypeOf(view), Object.prototype);
    }
  }
});

test('a closed view follows what is then changed on its object', () => {
  const object = { a: 1, b: 2, c: 3, d: 4 };
  const view = Object.preventExtensions(viewOf(object));
  delete object.a;
  assert.isFalse('a' in view);
  delete object.b;
  assert.deepEqual(Object.keys(view), ['c', 'd']);
  Object.seal(view);
  object.c = 5;
  assert.strictEqual(view.c, 5);
});

test('what is defined, deleted or inherited through a view happens to its object', () => {
  const object = { gone: 1 };
  const view = viewOf(object);
  Object.defineProperty(view, 'fixed', { value: fail });
  Object.defineProperty(view, 'size', { get: () => 2 });
  assert.deepEqual([view.fixed, object.fixed, view.size], [fail, fail, 2]);
  assert.deepEqual([delete view.gone, 'gone' in object, 'size' in view], [true, false, true]);
  assert.isFalse(Reflect.deleteProperty(view, 'fixed'));
  assert.isFalse(Reflect.defineProperty(view, 'fixed', { value: 1 }));
  Object.setPrototypeOf(view, { inherited: 3 });
  assert.strictEqual(object.inherited, 3);

  const closed = viewOf(Object.preventExtensions({}));
  assert.isFalse(Reflect.defineProperty(closed, 'added', { value: 1 }));
});

test('a view shows a later value of a read-only property', () => {
  const object = Object.defineProperty({}, 'size', { value: 1, configurable: true });
  const view = viewOf(object);
  assert.isTrue('size' in view);
  Object.defineProperty(object, 'size', { value: 2 });
  assert.strictEqual(view.size, 2);
});

test('a view of an array is an array, and a getter that returns the object returns the view', () => {
  const array = viewOf([1, 2]);
  assert.deepEqual([Array.isArray(array), JSON.stringify(array)], [true, '[1,2]']);
  const view = viewOf({
    get and() {
      return this;
    },
  });
  assert.strictEqual(view.and, view);
  assert.isFalse(Array.isArray(view));
  assert.instanceOf(thrownBy(view), TypeError);
});

test('a thenable that is a function can still be called', () => {
  const thenable = Object.assign((value) => [value], { then() {} });
  assert.deepEqual(viewOf(() => thenable)()(1), [1]);
});

test('a view covers the methods of an object that has no prototype', () => {
  assert.strictEqual(viewOf(Object.assign(Object.create(null), { run: fail })).run(), 'rescued');
});
