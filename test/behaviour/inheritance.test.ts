import { assert } from 'chai';
import { Ensure, policy, Report, Rescuable, Rescue, Retry } from 'rescata';
import { test } from 'vitest';
import { Base, fail, Other, raise, rescued, sleep, Sub, thrownBy } from './probes.js';

test('the member sees an error first, then its class, then each parent', () => {
  const log = [];
  const passOn = (name, inherited) =>
    policy(
      Rescue({ inherited, with: (error) => log.push(name) && raise(error) }),
      Ensure({ inherited, with: () => log.push(`/${name}`) }),
    );
  @passOn('top')
  class Top {
    @passOn('member')
    run() {
      fail();
    }
  }
  @passOn('middle', true)
  class Middle extends Top {}
  @passOn('bottom', true)
  class Bottom extends Middle {}
  thrownBy(() => new Bottom().run());
  assert.strictEqual(
    log.splice(0).join(' '),
    'member /member bottom /bottom middle /middle top /top',
  );
  thrownBy(() => new Top().run());
  assert.strictEqual(log.join(' '), 'member /member top /top');
});

test('a subclass keeps the rules of the methods it inherits', () => {
  @Rescue({ in: Other, with: () => 'class' })
  class Parent {
    @Rescue({ in: Base, with: () => 'member' })
    run(error) {
      raise(error);
    }
  }
  class Plain extends Parent {}
  @policy()
  class Marked extends Parent {}
  for (const Child of [Plain, Marked]) {
    assert.deepEqual(
      [new Child().run(new Sub()), new Child().run(new Other())],
      ['member', 'class'],
    );
    assert.deepEqual(Reflect.ownKeys(Child.prototype), ['constructor']);
  }
});

test("a child's rules never reach its parent or its siblings", () => {
  class Parent {
    run() {
      fail();
    }
  }
  const { run } = Parent.prototype;
  @Rescue({ inherited: true, with: rescued })
  class Child extends Parent {}
  class Sibling extends Parent {}
  assert.strictEqual(new Child().run(), 'rescued');
  assert.strictEqual(Parent.prototype.run, run);
  assert.instanceOf(
    thrownBy(() => new Sibling().run()),
    Base,
  );
});

test("an inherited method is the parent's as it is at the time of the call", () => {
  class Parent {
    run() {}
  }
  @Rescue({ inherited: true, with: rescued })
  class Child extends Parent {}
  Parent.prototype.run = function (...args) {
    return [this, ...args];
  };
  const child = new Child();
  assert.sameOrderedMembers(child.run(1), [child, 1]);
});

test("a subclass's own methods are covered only if it carries a class decorator", () => {
  @Rescue(rescued)
  class Parent {}
  class Plain extends Parent {
    run() {
      fail();
    }
  }
  @policy()
  class Marked extends Plain {
    own() {
      fail();
    }
  }
  assert.deepEqual([new Marked().own(), new Marked().run()], ['rescued', 'rescued']);
  assert.instanceOf(
    thrownBy(() => new Plain().run()),
    Base,
  );
});

test('`inherited: false` leaves alone what the class inherits, but not what a subclass writes', () => {
  class Top {
    inherited() {
      fail();
    }
    overridden() {}
  }
  @Rescue({ inherited: false, with: rescued })
  @Ensure({ inherited: true, with: () => {} })
  class Middle extends Top {
    own() {
      fail();
    }
  }
  @Ensure({ inherited: true, with: () => {} })
  class Bottom extends Middle {
    overridden() {
      fail();
    }
  }
  for (const service of [new Middle(), new Bottom()]) {
    assert.strictEqual(service.own(), 'rescued');
    assert.instanceOf(
      thrownBy(() => service.inherited()),
      Base,
    );
  }
  assert.strictEqual(new Bottom().overridden(), 'rescued');
});

test("an override has its own member rules, and reaches the parent's through super", () => {
  class Parent {
    @Rescue(() => 'parent')
    run() {
      fail();
    }
  }
  class Child extends Parent {
    run(useSuper) {
      return useSuper ? `via ${super.run()}` : fail();
    }
  }
  assert.strictEqual(new Child().run(true), 'via parent');
  assert.instanceOf(
    thrownBy(() => new Child().run(false)),
    Base,
  );
});

test('class rules run once per call though an override calls super, even after an await', async () => {
  let ensured = 0;
  const rules = (options) =>
    policy(Rescue({ ...options, with: rescued }), Ensure({ ...options, with: () => ensured++ }));
  @rules({})
  @rules({ static: true })
  class Parent {
    async run() {
      fail();
    }
    static async make() {
      fail();
    }
  }
  @policy()
  class Child extends Parent {
    async run() {
      await sleep();
      return `via ${await super.run()}`;
    }
    static async make() {
      return `via ${await super.make()}`;
    }
  }
  class Grandchild extends Child {}
  const bound = new Child();
  bound.run = bound.run.bind(bound);
  const results = await Promise.all([
    new Child().run(),
    new Grandchild().run(),
    bound.run(),
    Child.make(),
    new Parent().run(),
  ]);
  assert.deepEqual(results, Array(5).fill('rescued'));
  assert.strictEqual(ensured, 5);
});

test('a class rule with a signal lets a call through super run', async () => {
  @Retry({ signal: new AbortController().signal })
  class Parent {
    runs = 0;
    run() {
      return ++this.runs < 3 ? fail() : this.runs;
    }
    async later() {
      return 'result';
    }
  }
  @policy()
  class Child extends Parent {
    run() {
      return super.run();
    }
    later() {
      return super.later();
    }
  }
  assert.deepEqual([new Child().run(), await new Child().later()], [3, 'result']);
});

test('an unmarked override meets the class rules at super', () => {
  @Rescue(rescued)
  class Parent {
    run() {
      fail();
    }
  }
  class Child extends Parent {
    run() {
      return `via ${super.run()}`;
    }
  }
  assert.strictEqual(new Child().run(), 'via rescued');
});

test('a method that calls itself is covered each time', () => {
  let ensured = 0;
  @Ensure({ helpers: true, with: () => ensured++ })
  class Service {
    count(left) {
      if (left) this.count(left - 1);
    }
  }
  new Service().count(2);
  assert.strictEqual(ensured, 3);
});

test("a parent's method that a child names as a handler is uncovered for that child alone", () => {
  @Rescue(rescued)
  class Parent {
    recover() {
      fail();
    }
  }
  @Rescue('recover')
  class Child extends Parent {}
  assert.instanceOf(
    thrownBy(() => new Child().recover()),
    Base,
  );
  assert.strictEqual(new Parent().recover(), 'rescued');
});

test("a child's accessor hides the parent's method from class rules", () => {
  class Parent {
    size() {}
  }
  @Rescue(rescued)
  class Child extends Parent {
    get size() {
      return 1;
    }
  }
  assert.strictEqual(new Child().size, 1);
});

test('under Rescuable every subclass is covered with nothing written on it, and adopted once', () => {
  let ensured = 0;
  @Rescue(rescued)
  @Ensure(() => ensured++)
  class Root extends Rescuable() {}
  class Middle extends Root {
    run() {
      fail();
    }
  }
  class Leaf extends Middle {
    run() {
      return `via ${super.run()}`;
    }
  }
  assert.deepEqual(
    [new Leaf().run(), new Middle().run(), new Leaf().run(), ensured],
    ['rescued', 'rescued', 'rescued', 3],
  );
  Leaf.prototype.added = fail;
  assert.instanceOf(
    thrownBy(() => new Leaf().added()),
    Base,
  );
});

test('Rescuable extends another base, and covers what its constructor calls', () => {
  class Connection {
    constructor(...args) {
      this.args = args;
      this.state = this.open();
    }
  }
  @Rescue({ only: 'open', with: rescued })
  class Root extends Rescuable(Connection) {}
  class Leaf extends Root {
    open() {
      fail();
    }
  }
  const leaf = new Leaf(1, 2);
  assert.instanceOf(leaf, Connection);
  assert.deepEqual({ ...leaf }, { args: [1, 2], state: 'rescued' });
});

test("an instance that borrows its parent's method gets the parent's class rules", () => {
  @Rescue(rescued)
  class Parent {
    run() {
      fail();
    }
  }
  @Report({ inherited: true, with: () => {} })
  class Child extends Parent {}
  assert.strictEqual(Object.assign(new Child(), { run: Parent.prototype.run }).run(), 'rescued');
});
