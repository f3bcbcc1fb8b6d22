// Which calls count as nested, where several frames are open at once.
import { assert } from 'chai';
import { anything, Ensure, Rescue, Retry } from 'rescata';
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
    with: (self, call) =>
      void (ensured.push(call.name), call.name === 'run' && (later = new Service().callBack(self))),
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
  @Retry({ before: (_error, call) => call.name === 'inner' && raise(new Other()) })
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
