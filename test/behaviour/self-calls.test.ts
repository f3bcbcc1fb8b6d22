// Class rules on an object that calls itself, as far as that needs no async context.
import { assert } from 'chai';
import { anything, Ensure, policy, Report, Rescue, Retry } from 'rescata';
import { test } from 'vitest';
import { Base, fail, Other, raise, rejectionOf, rescued, sleep, thrownBy } from './probes.js';

test("a class's ensurer does not apply to the calls that it makes", () => {
  for (const ensurer of [(self) => self.release(), 'release']) {
    const log = [];
    @Ensure({ helpers: true, with: ensurer })
    class Pool {
      use() {
        log.push('use');
      }
      release() {
        this.note('release');
      }
      note(text) {
        log.push(text);
      }
    }
    new Pool().use();
    new Pool().use();
    assert.deepEqual(log, ['use', 'release', 'use', 'release']);
  }
});

test('no function of a class rule is covered by that rule', () => {
  const probe = (self) => assert.instanceOf(thrownBy(self.probe.bind(self)), Other);
  const asks = (answer) => (_error, call) => {
    probe(call.self);
    return answer;
  };
  for (const rule of [
    Rescue({ when: asks(true), with: asks('rescued') }),
    Rescue({ as: asks(new Base()) }),
    Report(asks(undefined)),
    Retry({
      attempts: (call) => {
        probe(call.self);
        return 2;
      },
      before: asks(undefined),
    }),
    Retry({ delay: false, attempts: 1, signal: (call) => probe(call.self) }),
  ]) {
    let probes = 0;
    @Rescue({ in: Base, only: 'run', with: rescued })
    class Outer {
      run() {}
    }
    @rule
    class Service extends Outer {
      run() {
        fail();
      }
      probe() {
        probes++;
        throw new Other();
      }
    }
    assert.strictEqual(new Service().run(), 'rescued');
    assert.oneOf(probes, [1, 2]);
  }
});

test("a handler's calls are covered by the other rules, and on other instances by its own", () => {
  const log = [];
  @Report((_error, call) => log.push(`reported ${call.name}`))
  @Rescue((_error, call) => (call.self.spare ? [call.self.spare.load()] : call.self.cached()))
  class Store {
    constructor(readonly spare?) {}
    load() {
      fail();
    }
    cached() {
      throw new Other();
    }
  }
  assert.instanceOf(
    thrownBy(() => new Store(new Store()).load()),
    Other,
  );
  assert.deepEqual(log, ['reported load', 'reported load', 'reported cached']);
});

test('two rules of a class with one handler are both off while it runs', () => {
  let releases = 0;
  @Ensure({ helpers: true, with: 'release', on: 'success' })
  @Ensure({ helpers: true, with: 'release', on: 'failure' })
  class Pool {
    use() {
      fail();
    }
    release() {
      releases++;
      this.note();
    }
    note() {}
  }
  thrownBy(() => new Pool().use());
  assert.strictEqual(releases, 1);
});

test('a rescuer that calls the failed method again is covered, and so is all that this calls', () => {
  @Rescue({
    helpers: true,
    with: (_error, call) => (call.name === 'page' ? call.self.page(call.args[0] - 1) : 'no title'),
  })
  class Book {
    page(number) {
      return number > 1 ? fail() : `${number}: ${this.title()}`;
    }
    title() {
      fail();
    }
  }
  assert.strictEqual(new Book().page(4), '1: no title');
});

test('a handler that throws leaves its rule on for the next call', () => {
  @Rescue({ when: (error) => error instanceof Base || raise(error), with: () => raise('handler') })
  class Service {
    run(error) {
      throw error;
    }
  }
  const service = new Service();
  for (let round = 0; round < 2; round++) {
    assert.strictEqual(thrownBy(() => service.run(new Other())).name, 'SuppressedError');
    assert.strictEqual(
      thrownBy(() => service.run(new Base())),
      'handler',
    );
  }
});

test('a class rule does not retry what it gave up on in a nested call', async () => {
  const reused = new Base();
  for (const make of [() => new Base(), () => reused, () => 'text', () => undefined]) {
    let runs = 0;
    @Retry({ helpers: true, delay: false, in: anything })
    class Service {
      a() {
        this.b();
      }
      b() {
        this.c();
      }
      c() {
        runs++;
        throw make();
      }
    }
    thrownBy(() => new Service().a());
    assert.strictEqual(runs, 3);
    thrownBy(() => new Service().a());
    assert.strictEqual(runs, 6);
  }
});

test('nor does it across await, though calls that overlap each get their attempts', async () => {
  const reused = new Base();
  for (const make of [() => new Base(), () => reused]) {
    let runs = 0;
    @Retry({ helpers: true, delay: false })
    class Service {
      async a() {
        await this.b();
      }
      async b() {
        await this.c();
      }
      async c() {
        runs++;
        await sleep();
        throw make();
      }
    }
    await rejectionOf(new Service().a());
    assert.strictEqual(runs, 3);
    await Promise.all([1, 2].map(() => rejectionOf(new Service().c())));
    assert.strictEqual(runs, 9);
  }
});

test('an async call is retried though a later call gave up on an equal primitive', async () => {
  const runs = [];
  @Retry({ delay: false, in: anything, attempts: 2 })
  class Service {
    async run(name, gate) {
      runs.push(name);
      await gate;
      throw 'busy';
    }
  }
  const slow = rejectionOf(new Service().run('slow', sleep(5)));
  await rejectionOf(new Service().run('fast'));
  await slow;
  assert.deepEqual(runs, ['slow', 'fast', 'fast', 'slow']);
});

test('an outer call is retried for an error of its own, also after a nested one was given up', () => {
  const runs = [];
  @Retry({ helpers: true, delay: false, in: anything, attempts: 2 })
  class Service {
    outer(own) {
      runs.push('outer');
      thrownBy(() => this.inner());
      throw own;
    }
    inner() {
      throw 'inner';
    }
  }
  for (const own of [new Other(), 'own']) thrownBy(() => new Service().outer(own));
  assert.lengthOf(runs, 4);
});

test('the rules of two members multiply, and so does one policy on two classes', () => {
  const twice = policy(Retry({ delay: false, attempts: 2 }));
  let runs = 0;
  @twice
  class Inner {
    @twice
    step() {
      runs += 100;
      fail();
    }
  }
  @twice
  class Outer {
    run() {
      new Inner().step();
    }
  }
  thrownBy(() => new Outer().run());
  assert.strictEqual(runs, 400);

  runs = 0;
  class Members {
    @twice
    a() {
      this.b();
    }
    @twice
    b() {
      runs++;
      fail();
    }
  }
  thrownBy(() => new Members().a());
  assert.strictEqual(runs, 4);
});

test('a reporter hears of a reused error once per call, and once for nested calls', async () => {
  const error = new Base();
  let reports = 0;
  @Report(() => reports++)
  class Cache {
    async get() {
      await Promise.reject(error);
    }
    async outer() {
      await this.get();
    }
  }
  const cache = new Cache();
  for (let count = 0; count < 100; count++) await rejectionOf(cache.get());
  assert.strictEqual(reports, 100);
  await Promise.all(Array.from({ length: 100 }, () => rejectionOf(cache.get())));
  assert.strictEqual(reports, 200);
  await rejectionOf(cache.outer());
  assert.strictEqual(reports, 201);
});

test('class-wide ensurers skip conversion and inspection, unless `only` names the method', () => {
  const names = ['toJSON', 'toString', 'toLocaleString', 'valueOf', Symbol.toPrimitive];
  names.push(Symbol.for('nodejs.util.inspect.custom'), Symbol.for('Deno.customInspect'));
  for (const name of names) {
    const log = [];
    @Ensure(() => log.push('all'))
    @Ensure({ only: /./, with: () => log.push('pattern') })
    @Ensure({ only: ['use', name], with: () => log.push('named') })
    @Rescue(rescued)
    class File {
      use() {}
      [name]() {
        fail();
      }
    }
    assert.deepEqual([new File()[name](), log], ['rescued', ['named']]);
  }
});

test("a later call that joins the last attempt of an earlier call's token refresh makes its own attempts", async () => {
  const attempts = { early: 0, late: 0, refresh: 0 };
  let refreshing, late;
  @Retry({ helpers: true, delay: false })
  class Client {
    async get(who) {
      attempts[who]++;
      await (refreshing ??= this.refresh().finally(() => (refreshing = undefined)));
    }
    async refresh() {
      await sleep();
      if (++attempts.refresh === 2) late = this.get('late');
      if (attempts.refresh <= 3) fail();
    }
  }
  await rejectionOf(new Client().get('early'));
  await late;
  assert.deepEqual(attempts, { early: 1, late: 2, refresh: 4 });
});
