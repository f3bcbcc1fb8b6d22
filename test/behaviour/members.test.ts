import { assert } from 'chai';
import { Ensure, policy, Rescue, Retry } from 'rescata';
import { test } from 'vitest';
import { Base, fail, foreign, raise, thrownBy } from './probes.js';

test('a static method can be decorated, and its receiver is the class it is called on', () => {
  class Service {
    @Rescue((_error, call) => call.self)
    static make() {
      fail();
    }
  }
  class Child extends Service {}
  assert.strictEqual(Child.make(), Child);
});

test('getters and setters can be decorated', () => {
  const refused = [];
  class Service {
    @Rescue((_error, call) => call.name)
    @Retry()
    get size() {
      return fail();
    }
    @Rescue((_error, call) => refused.push(call.args))
    set limit(_value) {
      fail();
    }
  }
  const service = new Service();
  service.limit = 5;
  assert.deepEqual([service.size, service.limit, refused], ['size', undefined, [[5]]]);
});

test('name, length, kind and property attributes stay as they were', () => {
  const looksOf = (rule) => {
    @rule
    class Service {
      @rule
      plain(_a, _b) {}
      @rule
      async later(_a) {}
      @rule
      *each() {}
      @rule
      async *eachLater() {}
      undecorated(_a, _b, _c) {}
    }
    return ['plain', 'later', 'each', 'eachLater', 'undecorated'].map((name) => {
      const { value, ...attributes } = Object.getOwnPropertyDescriptor(Service.prototype, name);
      return [
        value.name,
        value.length,
        value.constructor.name,
        Reflect.ownKeys(value).sort(),
        attributes,
      ];
    });
  };
  assert.deepEqual(
    looksOf(Rescue(() => {})),
    looksOf(() => {}),
  );
});

test('a decorator that only adds metadata leaves the scope whole, and its metadata survives', () => {
  const tag = (key) =>
    foreign((method) => {
      Reflect.defineMetadata(key, `${key} value`, method);
      return Object.assign(method, { [key]: true });
    });
  @Ensure(() => {})
  class Service {
    @tag('above')
    @Rescue(() => 'outer scope')
    @tag('between')
    @Rescue({ in: Base, with: () => raise(new RangeError()) })
    @tag('below')
    run() {
      fail();
    }
  }
  @Ensure({ inherited: true, with: () => {} })
  class Child extends Service {}
  assert.instanceOf(
    thrownBy(() => new Service().run()),
    RangeError,
  );
  for (const key of ['above', 'between', 'below']) {
    assert.strictEqual(Reflect.getMetadata(key, Child.prototype.run), `${key} value`);
    assert.isTrue(Child.prototype.run[key]);
  }
});

test('a decorator that replaces the function keeps its place, even if it copies metadata', () => {
  const log = [];
  const traced = foreign((method) => {
    function wrapper() {
      try {
        return method.call(this);
      } finally {
        log.push('foreign');
      }
    }
    for (const key of Reflect.getOwnMetadataKeys(method))
      Reflect.defineMetadata(key, Reflect.getOwnMetadata(key, method), wrapper);
    return wrapper;
  });
  class Service {
    @traced
    @Rescue(() => log.push('outer') && 'rescued')
    @traced
    @Rescue((error) => log.push('inner') && raise(error))
    @traced
    run() {
      fail();
    }
  }
  assert.strictEqual(new Service().run(), 'rescued');
  assert.deepEqual(log, ['foreign', 'inner', 'foreign', 'outer', 'foreign']);
});

test('a class decorator that returns a subclass with copied metadata does not double the rules', () => {
  let ensured = 0;
  const subclassed = (type) => {
    const Subclass = class extends type {};
    for (const key of Reflect.getOwnMetadataKeys(type.prototype)) {
      Reflect.defineMetadata(key, Reflect.getOwnMetadata(key, type.prototype), Subclass.prototype);
    }
    return Subclass;
  };
  @Rescue({ inherited: true, with: () => 'rescued' })
  @subclassed
  @Ensure(() => ensured++)
  class Service {
    run() {
      fail();
    }
  }
  assert.deepEqual([new Service().run(), ensured], ['rescued', 1]);
  const Original = Object.getPrototypeOf(Service);
  assert.instanceOf(
    thrownBy(() => new Original().run()),
    Base,
  );
});

test('policies nest, keep their order, and join the scope they are written in', () => {
  const log = [];
  const note = (word) => Ensure(() => log.push(word));
  const shared = policy(note('b'), policy(note('c'), policy()), note('d'));
  class Service {
    @note('a')
    @shared
    @note('e')
    first() {}
    @shared
    second() {}
  }
  new Service().first();
  new Service().second();
  assert.strictEqual(log.join(''), 'abcdebcd');
});

test('a class decorator that wraps every method works between ours', () => {
  const log = [];
  const traced = ({ prototype }) => {
    const { run } = prototype;
    prototype.run = function () {
      log.push('foreign');
      return run.call(this);
    };
  };
  @Rescue(() => 'rescued')
  @traced
  @Ensure(() => log.push('ensured'))
  class Service {
    run() {
      fail();
    }
  }
  assert.deepEqual([new Service().run(), ...log], ['rescued', 'foreign', 'ensured']);
});
