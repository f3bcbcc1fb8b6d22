// Which calls count as nested, where several frames are open at once.
import { assert } from 'chai';
import { anything, Ensure, policy, Report, Rescue, Retry } from 'rescata';
import { test } from 'vitest';
import { Base, fail, Other, raise, rejectionOf, sleep, thrownBy } from './probes.js';

const boundary = Rescue({ outermost: true, with: (_error, call) => `rescued ${call.name}` });

test('a nested call stays nested after the outer call has ended, and so do the calls that it makes', async () => {
  let later;
  @boundary
  @Ensure({ outermost: true, only: 'background', with() {} })
  class Service {
    start() {
      later = this.background();
    }
    async background() {
      await sleep();
      return [this.fail()];
    }
    fail() {
      fail();
    }
  }
  new Service().start();
  assert.instanceOf(await rejectionOf(later), Base);
});

test('a handler does not last as long as a call that it made on another receiver', async () => {
  const ensured = [];
  let later;
  @Ensure({
    outermost: true,
    with: (self, call) => {
      ensured.push(call.name);
      if (call.name === 'run') later = new Service().callBack(self);
    },
  })
  class Service {
    run() {}
    async callBack(first) {
      await sleep();
      first.note();
    }
    note() {}
  }
  new Service().run();
  await later;
  assert.deepEqual(ensured, ['run', 'note', 'callBack']);
});

test("a rule's `when` does not turn off another rule that has no handler either", () => {
  let probes = 0;
  @Retry({ in: Base, attempts: 1, when: (_error, call) => thrownBy(() => call.self.probe()) })
  @Retry({ in: Other })
  class Service {
    run() {
      fail();
    }
    probe() {
      probes++;
      throw new Other();
    }
  }
  thrownBy(() => new Service().run());
  assert.strictEqual(probes, 3);
});

test("a member's rule and a class's rule with one handler do not turn each other off", () => {
  const handler = (_error, call) =>
    call.name === 'byClass' ? call.self.each().next().value : call.name;
  let answers = 0;
  @Rescue({ with: handler, except: 'each' })
  class Service {
    @Rescue({ with: handler, when: (_error, call) => call.self.probe() === 'probe' && ++answers })
    byMember() {
      fail();
    }
    probe() {
      fail();
    }
    byClass() {
      fail();
    }
    @Rescue(handler)
    *each() {
      yield fail();
    }
  }
  assert.deepEqual([new Service().byMember(), new Service().byClass()], ['byMember', 'each']);
  assert.strictEqual(answers, 1);
});

test('the failure of a nested `before` is not retried again by the calls around it', () => {
  let runs = 0;
  @Retry({ helpers: true, before: (_error, call) => call.name === 'inner' && raise(new Other()) })
  class Service {
    outer() {
      this.inner();
    }
    inner() {
      runs++;
      fail();
    }
  }
  assert.deepEqual([thrownBy(() => new Service().outer()).name, runs], ['SuppressedError', 1]);
});

test('an error that is thrown into a generator reaches its body under `outermost`', () => {
  @boundary
  class Service {
    *each() {
      try {
        yield 'first';
      } catch {
        yield 'caught';
      }
    }
  }
  const iterator = new Service().each();
  iterator.next();
  assert.strictEqual(iterator.throw(new Base()).value, 'caught');
  iterator.return();
});

test('a primitive that a class rule meets for the first time is retried, and then goes on', () => {
  let runs = 0;
  @Retry({ in: anything })
  class Service {
    run() {
      throw ++runs;
    }
  }
  assert.strictEqual(
    thrownBy(() => new Service().run()),
    3,
  );
});

test('a failed check stops every nested call, also those that outlast the first to fail', async () => {
  const removed = [];
  @Rescue({ outermost: true, with: () => 'forbidden' })
  class Accounts {
    async removeAll() {
      await Promise.all([1, 2, 3].map((id) => this.remove(id)));
    }
    async remove(id) {
      await sleep(id);
      this.assertAdmin();
      removed.push(id);
    }
    assertAdmin() {
      fail();
    }
  }
  assert.strictEqual(await new Accounts().removeAll(), 'forbidden');
  await sleep(20);
  assert.deepEqual(removed, []);
});

test('a nested call that fails after its caller has ended is reported once, and is not rescued', async () => {
  const reports = [];
  let mailing;
  @Report({ outermost: true, with: (_error, call) => reports.push(call.name) })
  @boundary
  class Signup {
    async join() {
      mailing = rejectionOf(this.mail());
    }
    async mail() {
      await sleep();
      await this.send();
    }
    async send() {
      fail();
    }
  }
  await new Signup().join();
  assert.instanceOf(await mailing, Base);
  assert.deepEqual(reports, ['mail']);
});

test('a call that outlives its caller is left to a caller further out, if that still runs', async () => {
  const reports = [];
  @Report({ outermost: true, with: (_error, call) => reports.push(call.name) })
  class Signup {
    async outer() {
      await this.start().mailing;
    }
    start() {
      return { mailing: this.mail() };
    }
    async mail() {
      await sleep();
      fail();
    }
  }
  await rejectionOf(new Signup().outer());
  assert.deepEqual(reports, ['outer']);
});

test("a call on another object, or under another rule, does not count as a late call's caller", async () => {
  const reports = [];
  @Report({ outermost: true, except: 'wait', with: (_error, call) => reports.push(call.name) })
  @Ensure({ outermost: true, with() {} })
  class Signup {
    async wait() {
      await rejectionOf(this.start().mailing);
    }
    async delegate() {
      await rejectionOf(new Signup().start().mailing);
    }
    start() {
      return { mailing: this.mail() };
    }
    async mail() {
      await sleep();
      fail();
    }
  }
  await new Signup().wait();
  await new Signup().delegate();
  assert.deepEqual(reports, ['mail', 'mail']);
});

test('a class rescuer may call the failed method again 10,000 times', async () => {
  let polls = 0;
  @Rescue((_error, call) => call.self.poll())
  class Poller {
    async poll() {
      await null;
      return ++polls < 10_000 ? fail() : 'done';
    }
  }
  assert.deepEqual([await new Poller().poll(), polls], ['done', 10_000]);
});

test('in a chain of 10,000 objects, each is called from outside', async () => {
  @Rescue({ outermost: true, with: () => 0 })
  class Link {
    async length(rest) {
      await null;
      return rest === 0 ? fail() : 1 + (await new Link().length(rest - 1));
    }
  }
  assert.strictEqual(await new Link().length(10_000), 10_000);
});

test('a generator that is closed before its first `next()` is no longer under way', async () => {
  let later;
  @boundary
  class Service {
    // A default is worked out at the call, so its timer starts inside it.
    *each(_start = (later = sleep().then(() => this.fail()))) {}
    fail() {
      fail();
    }
  }
  new Service().each().return();
  assert.strictEqual(await later, 'rescued fail');
});

test('what a class ensurer calls is nested in the call that it ends', () => {
  const results = [];
  @boundary
  @Ensure({ only: 'run', with: (self) => void results.push(thrownBy(() => self.fail())) })
  class Service {
    run() {}
    fail() {
      fail();
    }
  }
  new Service().run();
  assert.instanceOf(results[0], Base);
});

test('a loop that a `before` starts is retried, whatever other rules the class has', async () => {
  for (const other of [policy(), Report(() => {}), Report({ outermost: true, with() {} })]) {
    const sent = [];
    let looping;
    @other
    @Retry({ only: 'send', before: 'reconnect' })
    class Socket {
      async send(text) {
        sent.push(text);
        if (sent.length % 2 === 1) fail();
      }
      reconnect() {
        looping ??= this.loop();
      }
      async loop() {
        await sleep();
        await this.send('ping');
      }
    }
    await new Socket().send('hello');
    await looping;
    assert.deepEqual(sent, ['hello', 'hello', 'ping', 'ping']);
  }
});

test('a call that comes back through another object is still nested in the first', () => {
  @boundary
  class Service {
    start(other) {
      return [other.relay(this)];
    }
    relay(first) {
      return [first.fail()];
    }
    fail() {
      fail();
    }
  }
  assert.deepEqual(new Service().start(new Service()), ['rescued relay']);
});

test('a call on another object is not nested, even while that object has a call under way', async () => {
  @boundary
  class Service {
    wait() {
      return sleep();
    }
    start(other) {
      return [other.fail()];
    }
    fail() {
      fail();
    }
  }
  const busy = new Service();
  const waiting = busy.wait();
  assert.deepEqual(new Service().start(busy), ['rescued fail']);
  await waiting;
});

test("a class rule's `when` that calls the failed method does not set the rule off again", () => {
  let asked = 0;
  @Rescue({
    when: (_error, { self }) => ++asked < 5 && thrownBy(() => self.run()) instanceof Base,
    with: () => 'rescued',
  })
  class Service {
    run() {
      fail();
    }
  }
  assert.deepEqual([new Service().run(), asked], ['rescued', 1]);
});

test("a call is nested in a generator's fallback, whether the body or a parameter has thrown", () => {
  const reported = [];
  @Report({ outermost: true, with: (_error, call) => reported.push(call.name) })
  @Rescue({
    only: 'each',
    *with() {
      yield thrownBy(() => this.helper());
    },
  })
  class Feed {
    *each(value = raise(new Base())) {
      yield raise(value);
    }
    helper() {
      raise(new Base());
    }
  }
  for (const args of [[new Base()], []]) {
    assert.lengthOf([...new Feed().each(...args)], 1);
    assert.deepEqual(reported.splice(0), ['each']);
  }
});
