import { assert } from 'chai';
import { Ensure, Report, Rescue, Retry } from 'rescata';
import { test } from 'vitest';
import { Base, Other, raise, refusesOn, rejectionOf, sleep, thrownBy } from './probes.js';

function serviceWith(log) {
  class Service {
    @Rescue({ in: Base, with: () => 'rescued' })
    @Ensure((_self, call) => log.push(call.outcome))
    *sync(error, first = log.length) {
      try {
        const sent = yield first;
        return error ? raise(error) : sent;
      } finally {
        log.push('body');
      }
    }
    @Rescue({ in: Base, with: () => sleep().then(() => 'rescued') })
    @Ensure((_self, call) => sleep().then(() => log.push(call.outcome)))
    async *async(error, first = log.length) {
      try {
        const sent = yield first;
        return error ? raise(error) : sent;
      } finally {
        log.push('body');
      }
    }
  }
  return new Service();
}

for (const kind of ['sync', 'async']) {
  const started = async (log, error) => {
    const generator = serviceWith(log)[kind](error);
    assert.deepEqual([await generator.next(), log], [{ value: 0, done: false }, []]);
    return generator;
  };

  test(`a ${kind} generator passes values both ways, and is ensured once when it finishes`, async () => {
    const log = [];
    const generator = await started(log);
    assert.deepEqual(await generator.next('sent'), { value: 'sent', done: true });
    await generator.return();
    assert.deepEqual(log, ['body', 'returned']);
  });

  test(`a rescuer's result ends a ${kind} generator, also after an error thrown into it`, async () => {
    for (const resume of [
      (generator) => generator.next(),
      (generator) => generator.throw(new Base()),
    ]) {
      const log = [];
      assert.deepEqual(await resume(await started(log, new Base())), {
        value: 'rescued',
        done: true,
      });
      assert.deepEqual(log, ['body', 'rescued']);
    }
  });

  test(`an unmatched error leaves a ${kind} generator itself`, async () => {
    const [log, error] = [[], new Other()];
    const generator = await started(log, error);
    assert.strictEqual(await rejectionOf((async () => generator.next())()), error);
    assert.deepEqual(log, ['body', 'threw']);
  });

  test(`an early return of a ${kind} generator runs its ensurers, unless it never started`, async () => {
    const log = [];
    await serviceWith(log)[kind]().return();
    assert.deepEqual(await (await started(log)).return('early'), { value: 'early', done: true });
    assert.deepEqual(log, ['body', 'returned']);
  });

  test(`a ${kind} generator has no property of its own`, () => {
    assert.deepEqual(Reflect.ownKeys(serviceWith([])[kind]()), []);
  });

  test(`the parameters of a ${kind} generator are evaluated at the call`, async () => {
    const log = [];
    const generator = serviceWith(log)[kind]();
    log.push('too late');
    assert.strictEqual((await generator.next()).value, 0);
  });
}

test('`until` is refused on a generator', () => {
  refusesOn(
    'Service',
    () => {
      class Service {
        @Retry({ until: Boolean })
        @Ensure(() => {})
        *each() {}
      }
      return Service;
    },
    'each: "until" of @Retry cannot cover a generator, as what it has yielded cannot be taken back',
  );
});

test('class rules cover the iteration, inherited or not, and skip Retry', () => {
  const log = [];
  class Parent {
    *each() {
      yield log.push('run');
      raise(new Base());
    }
  }
  @Retry()
  @Report({ inherited: true, with: () => log.push('reported') })
  class Child extends Parent {}
  assert.instanceOf(
    thrownBy(() => [...new Child().each()]),
    Base,
  );
  assert.deepEqual(log, ['run', 'reported']);
});

test("when a generator's parameters throw, its rules run at the call", async () => {
  const log = [];
  @Rescue({ in: Base, with: () => 'rescued' })
  @Ensure((_self, call) => log.push(call.outcome))
  class Service {
    *sync(error, first = raise(error)) {
      yield first;
    }
    async *async(error, first = raise(error)) {
      yield first;
    }
  }
  for (const kind of ['sync', 'async']) {
    const error = new Other();
    assert.strictEqual(
      thrownBy(() => new Service()[kind](error)),
      error,
    );
    const generator = new Service()[kind](new Base());
    assert.deepEqual(log.splice(0), ['threw', 'rescued']);
    assert.strictEqual(Symbol.asyncIterator in generator, kind === 'async');
    assert.deepEqual(await generator.next(), { value: 'rescued', done: true });
  }
});

test('parameters that throw count as an attempt', () => {
  class Service {
    @Rescue((_error, call) => call.attempts)
    *each(first = raise(new Base())) {
      yield first;
    }
  }
  assert.deepEqual(new Service().each().next(), { value: 1, done: true });
});

test('an async class-wide rescuer on a sync generator counts as a failure', async () => {
  const log = [];
  @Rescue(async (_error, call) => `rescued after ${call.attempts}`)
  @Ensure({ on: 'failure', with: () => log.push('failure') })
  class Service {
    *each() {
      yield raise(new Base());
    }
  }
  assert.deepEqual(
    [await new Service().each().next().value, log],
    ['rescued after 1', ['failure']],
  );
});
