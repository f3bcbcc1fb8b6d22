import { assert } from 'chai';
import { applyRules, Ensure, guard, policy, Rescue } from 'rescata';
import { test } from 'vitest';
import { Base, fail, Other, rescued, thrownBy } from './probes.js';

class Client {
  #count = 0;
  get count() {
    return this.#count;
  }
  set count(count) {
    this.#count = count;
  }
  add(amount) {
    this.#count += amount;
    return this;
  }
  get() {
    fail();
  }
}

test('a guarded function keeps its receiver, name, length and properties', () => {
  function sum(a, b) {
    return b === undefined ? fail() : this.base + a + b;
  }
  const guarded = guard(
    Object.assign(sum, { unit: 'm' }),
    Rescue((_error, call) => call.name),
  );
  assert.deepEqual(
    [guarded.call({ base: 1 }, 2, 3), guarded(1), guarded.name, guarded.length, guarded.unit],
    [6, 'sum', 'sum', 2, 'm'],
  );
  assert.instanceOf(
    thrownBy(() => sum(1)),
    Base,
  );
});

test('guarding a guarded function puts a new scope around it', () => {
  assert.strictEqual(
    guard(guard(fail, Rescue({ in: Base, as: Other })), Rescue(rescued))(),
    'rescued',
  );
});

test('a view covers the methods of an object, which stays untouched and keeps its #private state', () => {
  const client = new Client();
  const view = guard(
    client,
    Rescue((_error, call) => [call.self]),
  );
  view.count = 1;
  assert.strictEqual(view.add(2), view);
  assert.strictEqual(view.get()[0], client);
  assert.deepEqual([view.count, client.count, Reflect.ownKeys(client)], [3, 3, []]);
  assert.instanceOf(view, Client);
  assert.instanceOf(
    thrownBy(() => client.get()),
    Base,
  );
});

test("a view's methods keep their identity, work detached, and follow the object's", () => {
  const client = { get: fail, Failure: Base };
  const view = guard(client, Rescue(rescued));
  const { get } = view;
  assert.strictEqual(view.get, get);
  assert.deepEqual(
    [get(), get.name, view.Failure, view.constructor],
    ['rescued', 'fail', Base, Object],
  );
  client.get = () => 'replaced';
  assert.strictEqual(view.get(), 'replaced');
});

test("a view of a built-in has working internal slots, and covers all but Object's methods", () => {
  const names = [];
  const view = guard(
    new Map([['a', 1]]),
    Ensure((_self, call) => names.push(call.name)),
  );
  assert.deepEqual([view.get('a'), view.size, view.toString()], [1, 1, '[object Map]']);
  assert.deepEqual(names, ['get']);
});

test("a view of a built-in's subclass leaves the built-in's methods alone, as class rules do", () => {
  class Cache extends Map {
    load() {}
  }
  class Warm extends Cache {}
  const names = [];
  const view = guard(
    new Warm(),
    Ensure((_self, call) => names.push(call.name)),
  );
  view.load();
  view.get('a');
  assert.deepEqual(names, ['load']);
});

test('a view works on a frozen object, and shows later changes to any other', () => {
  const view = guard(Object.freeze({ get: fail, port: 80 }), Rescue(rescued));
  assert.deepEqual([view.get(), Object.keys(view)], ['rescued', ['get', 'port']]);
  const open = Object.defineProperty({ get: fail }, 'port', { value: 80 });
  const live = guard(open, Rescue(rescued));
  open.added = 1;
  assert.deepEqual(Object.keys(live), ['get', 'added']);
});

test('a view takes the class options, and leaves handlers uncovered', () => {
  class Special extends Client {
    own() {
      fail();
    }
    recover(error) {
      return error ? 'rescued' : fail();
    }
  }
  const view = guard(new Special(), Rescue({ with: 'recover', inherited: false }));
  assert.strictEqual(view.own(), 'rescued');
  assert.instanceOf(thrownBy(view.get), Base);
  assert.instanceOf(thrownBy(view.recover), Base);
  const narrow = guard(new Special(), Rescue({ with: rescued, only: 'get' }));
  assert.strictEqual(narrow.get(), 'rescued');
  assert.instanceOf(thrownBy(narrow.own), Base);
});

test('applyRules covers existing instances, and its undo puts back what was there', () => {
  class Special extends Client {
    own() {
      fail();
    }
    static make() {
      fail();
    }
  }
  const looks = () => [Special.prototype, Special].map(Object.getOwnPropertyDescriptors);
  const [before, special] = [looks(), new Special()];
  for (let round = 0; round < 2; round++) {
    const undo = applyRules(
      Special,
      Rescue({ inherited: true, with: rescued }),
      Rescue({ static: true, with: rescued }),
    );
    assert.deepEqual([special.own(), special.get(), Special.make()], Array(3).fill('rescued'));
    undo();
    assert.deepEqual(looks(), before);
  }
});

test('applied rules stand above earlier ones, and are undone in any order, once', () => {
  @Rescue(() => 'declared')
  class Service {
    run() {
      fail();
    }
  }
  const { run } = Service.prototype;
  const rule = Rescue(() => 'twice');
  const [first, second, third] = [rule, Rescue(() => 'once'), rule].map((applied) =>
    applyRules(Service, applied),
  );
  const results = [third, third, first, second].map((undo) => {
    undo();
    return run.call(new Service());
  });
  assert.deepEqual(results, ['once', 'once', 'once', 'declared']);
});

test('rules applied to a parent reach the subclasses that are already adopted', () => {
  class Parent {}
  class Plain extends Parent {
    plain() {
      fail();
    }
  }
  @policy()
  class Marked extends Plain {
    run() {
      fail();
    }
  }
  const undo = applyRules(Parent, Rescue(rescued));
  assert.strictEqual(new Marked().run(), 'rescued');
  assert.instanceOf(
    thrownBy(() => new Plain().plain()),
    Base,
  );
  undo();
  assert.instanceOf(
    thrownBy(() => new Marked().run()),
    Base,
  );
});

test("undoing takes a subclass out from under its parent's rules again", () => {
  @Rescue(rescued)
  class Parent {
    inherited() {
      fail();
    }
  }
  class Child extends Parent {
    run() {
      fail();
    }
  }
  const undo = applyRules(Child, Ensure({ inherited: true, with() {} }));
  assert.strictEqual(new Child().run(), 'rescued');
  undo();
  assert.instanceOf(
    thrownBy(() => new Child().run()),
    Base,
  );
  assert.strictEqual(new Child().inherited(), 'rescued');
});

test("undoing leaves someone else's later wrapper in place, with no rules under it", () => {
  class Service {
    run() {
      fail();
    }
  }
  const undo = applyRules(Service, Rescue(rescued));
  const { run } = Service.prototype;
  const spy = (Service.prototype.run = () => run());
  undo();
  assert.strictEqual(Service.prototype.run, spy);
  assert.instanceOf(thrownBy(spy), Base);
  applyRules(
    Service,
    Rescue(() => 'again'),
  );
  assert.strictEqual(new Service().run(), 'again');
});

test('a built-in class can be covered by naming it', () => {
  const undo = applyRules(WeakSet, Rescue({ only: 'add', with: rescued }));
  try {
    assert.strictEqual(new WeakSet().add(1), 'rescued');
  } finally {
    undo();
  }
});

test("a view of a plain object leaves Object's methods alone, and covers those that a proxy makes up", () => {
  const names = [];
  const remote = new Proxy({}, { get: (target, name) => target[name] ?? (() => name) });
  const view = guard(
    remote,
    Ensure({ inherited: false, with: (_self, call) => names.push(call.name) }),
  );
  assert.deepEqual(
    [view.toString(), view.anyName(), names],
    ['[object Object]', 'anyName', ['anyName']],
  );
});

test('applyRules covers a class in the old style, and leaves its constructor alone', () => {
  function Old() {}
  Old.prototype.run = fail;
  applyRules(Old, Rescue(rescued));
  assert.deepEqual(
    [new Old().run(), new Old().constructor, Object.keys(Old.prototype)],
    ['rescued', Old, ['run']],
  );
});
