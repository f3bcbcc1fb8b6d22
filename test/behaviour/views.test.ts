// A view behaves as its object does, whatever is done to either.
import { assert } from 'chai';
import { Ensure, guard, Rescue, Retry } from 'rescata';
import { test } from 'vitest';
import { Base, fail, raise, rescued, sleep, takes, thrownBy } from './probes.js';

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

test('a view leaves the methods that every object has uncovered', () => {
  let calls = 0;
  const { hasOwnProperty } = guard(
    { size: 1 },
    Ensure(() => calls++),
  );
  assert.deepEqual([hasOwnProperty('size'), calls], [true, 0]);
});

test('a definition that its object refuses leaves a view as it was', () => {
  const view = guard(Object.freeze({ size: 1 }), Rescue(rescued));
  assert.deepEqual([Reflect.defineProperty(view, 'size', { value: 2 }), view.size], [false, 1]);
});

test('a method that resolves to its object gives the view, so the rules are not lost', async () => {
  const client = {
    async connect() {
      return this;
    },
    async size() {
      return 1;
    },
    start: () => Object.assign(sleep(), { id: 7 }),
    get: fail,
  };
  const view = guard(client, Rescue(rescued));
  assert.strictEqual(await view.connect(), view);
  assert.deepEqual([await view.size(), view.start().id], [1, 7]);
});

/** An RPC client: every member is another stub, and a call gives its path. */
function stubOf(onSymbol, path = []) {
  return new Proxy(() => {}, {
    get(_target, key) {
      if (typeof key === 'symbol') return onSymbol(() => stubOf(onSymbol, path));
      return key === 'then' ? undefined : stubOf(onSymbol, [...path, key]);
    },
    apply: () => raise(new Base(path.join('.'))),
  });
}

test('a proxy that makes up any member is covered, whatever it does with a symbol', () => {
  const rule = Rescue((error) => error.message);
  for (const onSymbol of [(stub) => stub(), () => undefined, () => raise(new TypeError())]) {
    const client = stubOf(onSymbol);
    assert.strictEqual(guard(client.users.find, rule)(), 'users.find');
    assert.strictEqual(guard(client.users, rule).find(), 'users.find');
    assert.strictEqual(guard({ find: client.users.find }, rule).find(), 'users.find');
    assert.strictEqual(thrownBy(guard(fail, Rescue(client.recover))).message, 'recover');
  }
});

test('a proxy for a class is still taken for a class', () => {
  assert.isTrue(takes({ in: new Proxy(Base, {}) }, new Base()));
  const refusal = thrownBy(() => guard(new Proxy(class Users {}, {}), Rescue(rescued)));
  assert.include(refusal.message, 'guard() cannot cover the class');
});

test('a wrapper does not multiply the attempts, and writing the method back leaves none behind', () => {
  let attempts = 0;
  const get = () => {
    attempts++;
    fail();
  };
  const attemptsOf = (target) => {
    attempts = 0;
    thrownBy(() => target.get());
    return attempts;
  };
  const object = { get };
  for (const view of [guard(object, Retry()), guard(guard(object, Retry()), Ensure(rescued))]) {
    for (const write of [
      (value) => (view.get = value),
      (value) => Object.defineProperty(view, 'get', { value }),
    ]) {
      const saved = view.get;
      write(function (...args) {
        return saved.apply(this, args);
      });
      assert.deepEqual([attemptsOf(view), attemptsOf(object)], [3, 3]);
      write(saved);
      assert.deepEqual([attemptsOf(view), object.get, view.get], [3, get, saved]);
      assert.strictEqual(attemptsOf(object), 1);
    }
  }
});

test("a view's method keeps its rules under another name, or when it is put on the object", () => {
  const object = { get: fail };
  const view = guard(object, Rescue({ only: 'get', with: rescued }));
  view.alias = view.get;
  assert.deepEqual([view.alias(), view.get.call(object)], ['rescued', 'rescued']);
  object.get = view.get;
  assert.strictEqual(object.get(), 'rescued');
});
