// What needs AsyncLocalStorage. A browser runs no-async-context.test.ts instead.
import { assert } from 'chai';
import { applyRules, Ensure, explain, guard, policy, Report, Rescue, Retry } from 'rescata';
import { test } from 'vitest';
import { Base, fail, Other, raise, rejectionOf, rescued, sleep, thrownBy } from './probes.js';

const boundary = Rescue({ outermost: true, with: (_error, call) => `rescued ${call.name}` });

test('a `before` that makes a failing request after an await makes just one', async () => {
  let requests = 0;
  @Retry({ helpers: true, in: { status: 401 }, attempts: 2, before: 'refresh' })
  class Client {
    async request() {
      requests++;
      await sleep();
      throw Object.assign(new Base(), { status: 401 });
    }
    async refresh() {
      await sleep();
      await this.request();
    }
  }
  assert.strictEqual((await rejectionOf(new Client().request())).name, 'SuppressedError');
  assert.strictEqual(requests, 2);
});

test('calls that others make while a handler waits are covered', async () => {
  const log = [];
  @Ensure(async (self, call) => {
    await sleep(5);
    await self.note(`after ${call.args[0]}`);
  })
  class Service {
    async note(text) {
      log.push(text);
    }
  }
  const service = new Service();
  const first = service.note('first');
  await sleep();
  await Promise.all([first, service.note('second')]);
  assert.deepEqual(log, ['first', 'second', 'after first', 'after second']);
});

test('a handler lasts as long as the calls it made, and what it left for later is covered', async () => {
  const log = [];
  let later;
  @Ensure({
    helpers: true,
    with: (self, call) => {
      log.push(`ensured ${call.name}`);
      if (call.name !== 'run') return;
      void self.flush();
      later = sleep(20).then(() => self.note('later'));
    },
  })
  class Service {
    run() {}
    async flush() {
      await sleep();
      this.note('flushed');
    }
    note(text) {
      log.push(text);
    }
  }
  new Service().run();
  await later;
  assert.deepEqual(log, ['ensured run', 'flushed', 'later', 'ensured note']);
});

test('a handler that has rejected is over', async () => {
  let later;
  @Rescue(async (_error, call) => {
    if (call.name === 'other') return 'rescued';
    later = sleep(5).then(() => call.self.other());
    throw new Other();
  })
  class Service {
    async run() {
      fail();
    }
    async other() {
      fail();
    }
  }
  assert.instanceOf(await rejectionOf(new Service().run()), Other);
  assert.strictEqual(await later, 'rescued');
});

test('under `outermost` an error stops its caller, and is handled once at the boundary', async () => {
  const log = [];
  @boundary
  @Report({ outermost: true, with: (_error, call) => log.push(`reported ${call.name}`) })
  @Retry({ outermost: true, attempts: 2 })
  @Ensure({ outermost: true, with: (_self, call) => log.push(`ensured ${call.name}`) })
  class Admin {
    #allowed = false;
    remove() {
      this.check();
      log.push('removed');
    }
    async removeLater() {
      await sleep();
      this.remove();
    }
    check() {
      log.push('checked');
      if (!this.#allowed) fail();
    }
  }
  for (const name of ['remove', 'removeLater', 'check']) {
    assert.strictEqual(await new Admin()[name](), `rescued ${name}`);
    assert.deepEqual(log.splice(0), ['checked', 'checked', `reported ${name}`, `ensured ${name}`]);
  }
});

test('overlapping calls, other instances and work that starts afterwards are each covered', async () => {
  let later;
  @boundary
  class Service {
    async wait(gate) {
      await gate;
      later = sleep().then(() => this.fail());
      return new Service().fail();
    }
    fail() {
      fail();
    }
  }
  const service = new Service();
  const waiting = service.wait(sleep(5));
  assert.strictEqual(service.fail(), 'rescued fail');
  assert.deepEqual([await waiting, await later], ['rescued fail', 'rescued fail']);
});

test('a call that comes back through another object is nested all the same', () => {
  @boundary
  class Service {
    visit(other) {
      return other.callBack(this);
    }
    callBack(first) {
      return thrownBy(() => first.fail());
    }
    fail() {
      fail();
    }
  }
  assert.instanceOf(new Service().visit(new Service()), Base);
});

test('only a call that the rule covers is a boundary, and other rules cover the nested call', () => {
  @Rescue({ outermost: true, except: 'open', in: Base, with: (_error, call) => call.name })
  @Rescue({ helpers: true, in: Other, with: (_error, call) => `other ${call.name}` })
  @Ensure({ outermost: true, with() {} })
  class Service {
    open(error) {
      return [this.inner(error)];
    }
    closed(error) {
      return [this.inner(error)];
    }
    inner(error) {
      throw error;
    }
  }
  const service = new Service();
  assert.deepEqual(
    [service.open(new Base()), service.closed(new Base()), service.closed(new Other())],
    [['inner'], 'closed', ['other inner']],
  );
});

test('`outermost: false` is the same as leaving it out', () => {
  @Rescue({ helpers: true, outermost: false, with: rescued })
  class Service {
    outer() {
      return [this.inner()];
    }
    inner() {
      fail();
    }
  }
  assert.deepEqual(new Service().outer(), ['rescued']);
});

test('`outermost` holds for static methods, through super, and under applyRules', () => {
  class Parent {
    static outer() {
      return [this.inner()];
    }
    static inner() {
      fail();
    }
    outer() {
      return [this.inner()];
    }
    inner() {
      fail();
    }
  }
  @policy()
  class Child extends Parent {
    outer() {
      return super.outer();
    }
  }
  applyRules(Parent, boundary, Rescue({ outermost: true, static: true, with: rescued }));
  assert.deepEqual([Child.outer(), new Child().outer()], ['rescued', 'rescued outer']);
  assert.include(explain(Child, 'outer'), 'outermost: true');
});

test("a generator's body is inside its call, and its consumer is outside", async () => {
  @boundary
  class Service {
    *each() {
      try {
        yield 1;
        yield this.fail();
      } finally {
        this.closed = thrownBy(() => this.fail());
      }
    }
    async *eachLater() {
      yield 1;
      await sleep();
      yield this.fail();
    }
    fail() {
      fail();
    }
  }
  const service = new Service();
  for (const name of ['each', 'eachLater']) {
    const iterator = service[name]();
    assert.deepEqual(await iterator.next(), { value: 1, done: false });
    assert.strictEqual(service.fail(), 'rescued fail');
    assert.deepEqual(await iterator.next(), { value: `rescued ${name}`, done: true });
  }
  for (const [end, value] of [
    ['return', 'given'],
    ['throw', 'rescued each'],
  ]) {
    const iterator = new Service().each();
    iterator.next();
    assert.deepEqual(iterator[end](end === 'throw' ? new Other() : value), { value, done: true });
  }
});

test("a lazy thenable's work is inside its call, each time that it is awaited", async () => {
  const error = new Other();
  const leftOver = [];
  @boundary
  class Service {
    query(work) {
      return {
        then: (...handlers) =>
          sleep()
            .then(work)
            .then(...handlers),
      };
    }
    fail() {
      fail();
    }
  }
  const service = new Service();
  const query = service.query(() => [service.fail()]);
  assert.deepEqual([await query, await query], ['rescued query', 'rescued query']);

  const remembering = service.query(() => {
    leftOver.push(sleep(5).then(() => service.fail()));
    raise(error);
  });
  await remembering;
  await remembering;
  assert.deepEqual(await Promise.all(leftOver), ['rescued fail', 'rescued fail']);
});

test('a view made by guard covers only calls from outside, with or without `outermost`', () => {
  const object = {
    outer() {
      return [this.inner()];
    },
    inner: fail,
  };
  assert.strictEqual(guard(object, boundary).outer(), 'rescued outer');
  assert.strictEqual(guard(object, Rescue(rescued)).outer(), 'rescued');
});

test("a handler's promise that calls back twice does not end any other call", () => {
  class Sloppy {
    static resolve() {}
    static all() {}
    then(callback) {
      callback();
      callback();
    }
  }
  @boundary
  @Ensure({ only: 'note', with: () => new Sloppy() })
  class Service {
    outer() {
      this.note();
      return [this.inner()];
    }
    note() {}
    inner() {
      fail();
    }
  }
  assert.strictEqual(new Service().outer(), 'rescued outer');
});

test("a class's async fallback does not rescue itself, even after an await", async () => {
  const rescuers = [
    async function* () {
      await sleep();
      yield* this.backup();
    },
    async (_error, { self }) => {
      await sleep();
      return self.backup();
    },
  ];
  for (const rescuer of rescuers) {
    let backups = 0;
    @Rescue(rescuer)
    class Chat {
      async *answer() {
        yield fail();
      }
      async *backup() {
        await sleep();
        yield ++backups < 5 ? fail() : 'rescued itself';
      }
    }
    assert.instanceOf(await rejectionOf(new Chat().answer().next()), Base);
    assert.strictEqual(backups, 1);
  }
});

test('under `outermost`, a generator is retried and rescued as one call, however many it delegates to', async () => {
  let attempts = 0;
  const everyMethod = { only: ['outer', 'inner'], outermost: true };
  @Retry(everyMethod)
  @Rescue({
    ...everyMethod,
    async *with(_error, call) {
      yield `rescued ${call.name}`;
    },
  })
  class Feed {
    async *outer() {
      await sleep();
      yield* this.inner();
    }
    async *inner() {
      attempts++;
      yield fail();
    }
  }
  assert.deepEqual([(await new Feed().outer().next()).value, attempts], ['rescued outer', 3]);
});
