import { assert } from 'chai';
import { applyRules, Ensure, policy, Report, Rescue, Retry } from 'rescata';
import { test } from 'vitest';
import { Base, fail, foreign, raise, refuses, rescued, thrownBy } from './probes.js';

const covered = (action) => {
  try {
    return action() === 'rescued';
  } catch {
    return false;
  }
};

test('a class rule covers every method, symbols and private helpers too, and keeps the class', () => {
  const key = Symbol();
  let original;
  const remember = (type) => void (original = type);
  @Rescue({ helpers: true, with: (_error, call) => call.name })
  @remember
  class Service {
    find() {
      return [this.helper()];
    }
    private helper() {
      fail();
    }
    async [key]() {
      fail();
    }
  }
  assert.strictEqual(Service, original);
  assert.strictEqual(Service.prototype.constructor, Service);
  assert.deepEqual(new Service().find(), ['helper']);
  assert.deepEqual(Object.keys(Service.prototype), []);
  return new Service()[key]().then((name) => assert.strictEqual(name, key));
});

test('the constructor, accessors, fields and static methods are left alone', () => {
  @Rescue(rescued)
  class Service {
    constructor(broken) {
      if (broken) fail();
    }
    field = fail;
    get size() {
      return fail();
    }
    static make() {
      fail();
    }
  }
  for (const action of [
    () => new Service(true),
    () => new Service().field(),
    () => new Service().size,
    () => Service.make(),
  ]) {
    assert.instanceOf(thrownBy(action), Base);
  }
});

test('`static: true` covers static methods instead, with the class as the receiver', () => {
  class Parent {
    static inherited() {
      fail();
    }
  }
  @Rescue({ inherited: true, static: true, with: 'recover' })
  class Service extends Parent {
    static field = fail;
    static make() {
      fail();
    }
    static recover() {
      return this;
    }
    run() {
      fail();
    }
  }
  class Child extends Service {}
  assert.sameOrderedMembers(
    [Service.make(), Service.inherited(), Child.make()],
    [Service, Service, Child],
  );
  for (const action of [
    () => Service.field(),
    () => new Service().run(),
    () => Parent.inherited(),
  ]) {
    assert.instanceOf(thrownBy(action), Base);
  }
  assert.notInclude(Object.getOwnPropertyNames(Service), 'call');
});

test('only and except take names, RegExps and arrays', () => {
  const key = Symbol();
  const names = ['getA', 'getB', 'save', key];
  const coveredBy = (options) => {
    @Rescue({ ...options, with: rescued })
    class Service {
      getA() {
        fail();
      }
      getB() {
        fail();
      }
      save() {
        fail();
      }
      [key]() {
        fail();
      }
    }
    return names.filter((name) => covered(() => new Service()[name]()));
  };
  assert.deepEqual(coveredBy({ only: 'save' }), ['save']);
  assert.deepEqual(coveredBy({ only: /^get/g }), ['getA', 'getB']);
  assert.deepEqual(coveredBy({ only: [key, /B/] }), ['getB', key]);
  assert.deepEqual(coveredBy({ except: [/^get/, key] }), ['save']);
  assert.deepEqual(coveredBy({ only: /^get/, except: 'getA' }), ['getB']);
  assert.deepEqual(coveredBy({ static: false, only: /nothing/ }), []);
});

test('methods named as handlers, by the class or by a member, are not covered', () => {
  @Rescue('classRescuer')
  @Retry({ attempts: 1, before: 'refresh' })
  @Report({ only: /nothing/, with: 'reporter' })
  class Service {
    @Rescue({ with: 'memberRescuer', ensuring: 'release' })
    run() {}
    @Rescue('getterRescuer')
    get size() {
      return 1;
    }
    classRescuer(error) {
      return error ? 'rescued' : fail();
    }
    refresh() {
      fail();
    }
    reporter() {
      fail();
    }
    memberRescuer() {
      fail();
    }
    getterRescuer() {
      fail();
    }
    release() {
      fail();
    }
    ordinary() {
      fail();
    }
  }
  const names = [
    'classRescuer',
    'refresh',
    'reporter',
    'memberRescuer',
    'getterRescuer',
    'release',
    'ordinary',
  ];
  assert.deepEqual(
    names.filter((name) => covered(() => new Service()[name]())),
    ['ordinary'],
  );
});

test("a handler of a member behind another library's wrapper runs without class rules", () => {
  const ensured = [];
  @Ensure((_self, call) => ensured.push(call.name))
  class Service {
    @foreign(
      (method) =>
        function () {
          return method.call(this);
        },
    )
    @Rescue({ with: 'recover', ensuring: 'release' })
    run() {
      fail();
    }
    recover() {
      return 'rescued';
    }
    release() {}
  }
  assert.strictEqual(new Service().run(), 'rescued');
  assert.deepEqual(ensured, ['run']);
});

test('methods of Object and other built-ins are not covered', () => {
  for (const BuiltIn of [Object, Map, Array, Error, EventTarget]) {
    class Middle extends BuiltIn {
      inherited() {}
    }
    @Rescue({ inherited: true, with: rescued })
    class Service extends Middle {
      own() {}
    }
    assert.sameMembers(Reflect.ownKeys(Service.prototype), ['constructor', 'own', 'inherited']);
  }
});

test("a class of the user's is no built-in, even as a global or in the old style", () => {
  function Exposed() {}
  Exposed.prototype.run = fail;
  function Old() {}
  Old.prototype = { run: fail };
  Old.make = fail;
  globalThis[Exposed.name] = Exposed;
  try {
    for (const Parent of [Exposed, Old]) {
      @Rescue({ inherited: true, with: rescued })
      @Rescue({ inherited: true, static: true, with: rescued })
      class Service extends Parent {}
      assert.strictEqual(new Service().run(), 'rescued');
      if (Parent === Old) assert.strictEqual(Service.make(), 'rescued');
    }
  } finally {
    delete globalThis[Exposed.name];
  }
});

test('class decorators form one scope, top to bottom', () => {
  const log = [];
  @Ensure(() => log.push('first'))
  @Rescue(() => raise('from the rescuer'))
  @policy(Retry({ attempts: 2 }), Ensure(() => log.push('second')))
  @Rescue(() => 'lower')
  class Service {
    run() {
      log.push('run');
      fail();
    }
  }
  assert.strictEqual(
    thrownBy(() => new Service().run()),
    'from the rescuer',
  );
  assert.deepEqual(log, ['run', 'run', 'first', 'second']);
});

test('a class retries the whole member scope', () => {
  const log = [];
  @Retry({ attempts: 2 })
  @Rescue((_error, call) => call.attempts)
  class Service {
    @Ensure(() => log.push('ensured'))
    run() {
      log.push('run');
      fail();
    }
  }
  assert.strictEqual(new Service().run(), 2);
  assert.deepEqual(log, ['run', 'ensured', 'run', 'ensured']);
});

test('a covered method still works detached, or on a stranger', () => {
  @Rescue(rescued)
  class Service {
    run() {
      fail();
    }
  }
  for (const self of [undefined, 7, {}])
    assert.strictEqual(Service.prototype.run.call(self), 'rescued');
});

test('class rules on a frozen prototype are refused, and leave nothing behind', () => {
  class Parent {
    run() {
      fail();
    }
  }
  @policy()
  class Frozen extends Parent {
    own() {}
  }
  Object.freeze(Frozen.prototype);
  for (const type of [Frozen, Parent]) {
    refuses(
      () => applyRules(type, Rescue(rescued)),
      'Frozen.own: class rules cannot cover a frozen method: freeze the class after they apply',
    );
  }
  assert.isFalse(covered(() => new Parent().run()));
});

test('a static field that holds a function is no method', () => {
  class Service {
    static field = fail;
  }
  applyRules(Service, Rescue({ static: true, with: rescued }));
  assert.strictEqual(Service.field, fail);
});

test('a method whose name begins with "class" is covered', () => {
  @Rescue(rescued)
  class Widget {
    class$() {
      fail();
    }
    class() {
      fail();
    }
  }
  assert.deepEqual([new Widget().class$(), new Widget().class()], ['rescued', 'rescued']);
});

test('a class compiled to a function, in a static member, can still be constructed', () => {
  function Point(x) {
    this.x = x;
  }
  function Line() {}
  Line.prototype.length = () => 1;
  class Shapes {}
  Object.assign(Shapes, { Point, Line });
  Object.defineProperty(Shapes, 'Hidden', { value: Point, writable: true, configurable: true });
  applyRules(Shapes, Rescue({ static: true, with: rescued }));
  assert.deepEqual(
    [new Shapes.Point(1).x, new Shapes.Hidden(2).x, new Shapes.Line().length()],
    [1, 2, 1],
  );
  assert.instanceOf(new Shapes.Hidden(), Point);
  assert.instanceOf(new (class extends Shapes.Hidden {})(), Shapes.Hidden);
});
