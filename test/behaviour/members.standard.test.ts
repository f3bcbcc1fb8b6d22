import { assert } from 'chai';
import { Ensure, policy, Rescue } from 'rescata';
import { test } from 'vitest';
import { Base, fail, raise, refuses, thrownBy } from './probes.js';

test('a #private method can be decorated', () => {
  class Service {
    @Rescue((_error, call) => call.name)
    #load() {
      fail();
    }
    run() {
      return this.#load();
    }
  }
  assert.strictEqual(new Service().run(), '#load');
});

test('the rules on an arrow-function field form one scope, top to bottom', () => {
  const log = [];
  class Service {
    @Ensure(() => log.push('first'))
    @Rescue(() => raise('from the upper rescuer'))
    @Ensure(() => log.push('second'))
    @Rescue(() => 'lower')
    run = fail;
    @Rescue((_error, call) => call.self)
    static make = () => fail();
  }
  for (const service of [new Service(), new Service()]) {
    assert.strictEqual(
      thrownBy(() => service.run()),
      'from the upper rescuer',
    );
    assert.deepEqual(log.splice(0), ['first', 'second']);
  }
  assert.strictEqual(Service.make(), Service);
});

test("a field that holds another object's covered function puts a new scope around it", () => {
  class Inner {
    @Rescue(() => raise(new RangeError()))
    run = fail;
  }
  class Outer {
    @Rescue({ in: RangeError, with: () => 'outer' })
    run = new Inner().run;
  }
  assert.strictEqual(new Outer().run(), 'outer');
});

test('a decorated getter leaves its setter alone', () => {
  class Service {
    @Rescue(() => 0)
    get size() {
      return fail();
    }
    set size(_value) {
      fail();
    }
  }
  assert.strictEqual(new Service().size, 0);
  assert.instanceOf(
    thrownBy(() => (new Service().size = 1)),
    Base,
  );
});

test('an auto-accessor is refused at once, and a field that is no function at the first instance', () => {
  refuses(() => {
    class Service {
      @policy() accessor size = 1;
    }
    return Service;
  }, 'size: @policy cannot be used on an auto-accessor: write a getter');
  class Service {
    @Rescue(() => 0) size = 1;
  }
  refuses(
    () => new Service(),
    'Service.size: @Rescue cannot be used on a field that holds 1: it needs a function',
  );
});

test("an arrow field's handlers get the instance, whatever `this` its caller passes", () => {
  const selves = [];
  class Form {
    fallback = 0;
    @Rescue('recover')
    @Ensure((self) => selves.push(self))
    parse = (text) => JSON.parse(text);
    recover() {
      return this.fallback;
    }
  }
  const form = new Form();
  assert.deepEqual(['1', '{'].map(form.parse), [1, 0]);
  const target = new EventTarget();
  target.addEventListener('input', form.parse);
  target.dispatchEvent(new Event('input'));
  assert.sameOrderedMembers(selves, [form, form, form]);
});

test("a field that holds a `function` keeps its caller's `this`, and a static arrow its subclass", () => {
  const self = Rescue((_error, call) => call.self);
  class Parent {
    @self
    loose = function () {
      fail();
    };
    @self
    static make = () => fail();
  }
  class Child extends Parent {}
  const other = {};
  assert.sameOrderedMembers(
    [new Parent().loose.call(other), Child.make(), Parent.make.call(other)],
    [other, Child, Parent],
  );
});

test("an arrow field's named ensurer runs on the instance, also under another receiver", () => {
  class Form {
    closed = 0;
    @Ensure('close')
    submit = () => {};
    close() {
      this.closed++;
    }
  }
  const [form, other] = [new Form(), new Form()];
  form.submit.call(other);
  assert.deepEqual([form.closed, other.closed], [1, 0]);
});

test('a field that holds another field of its object puts a new scope around it', () => {
  class Form {
    @Rescue(() => 'inner')
    first = () => fail();
    @Rescue(() => 'outer')
    second = this.first;
  }
  assert.strictEqual(new Form().second(), 'inner');
});
