import { assert } from 'chai';
import { Ensure, InvalidRuleError, Rescue } from 'rescata';
import { test } from 'vitest';
import { Base, Other, raise, rejectionOf, sleep, Sub, thrownBy } from './probes.js';

test('a method that succeeds gets its receiver and arguments, and stays sync', () => {
  class Service {
    @Rescue(() => 'rescued')
    echo(...args) {
      return [this, args];
    }
  }
  const service = new Service();
  const [self, args] = service.echo(1, undefined, 3);
  assert.strictEqual(self, service);
  assert.deepEqual(args, [1, undefined, 3]);
});

test("a rescuer's result becomes the method's, falsy ones too", () => {
  class Service {
    @Rescue((_error, call) => call.args[0])
    run(_fallback) {
      raise(new Base());
    }
  }
  for (const fallback of [0, '', false, null, undefined, NaN, {}]) {
    assert.isTrue(Object.is(new Service().run(fallback), fallback));
  }
});

test('a rescuer is called on the receiver with the error and the call', () => {
  const error = new Base();
  function tell(...given) {
    return [this, ...given];
  }
  class Service {
    @Rescue({ in: Base, with: tell })
    inline(_id) {
      raise(error);
    }
    @Rescue('tell')
    named(_id) {
      raise(error);
    }
    tell = tell;
  }
  const self = new Service();
  for (const name of ['inline', 'named']) {
    const given = self[name](7);
    const [, , call] = given;
    assert.deepEqual({ ...call }, { name, attempts: 1, thrown: error });
    assert.deepEqual([call.self, call.args], [self, [7]]);
    assert.strictEqual(given[0], self);
    assert.strictEqual(given[1], error);
  }
});

test('a named rescuer is looked up when needed, so overrides and symbols work', () => {
  const spare = Symbol('spare');
  class Parent {
    @Rescue({ in: Other, with: spare })
    @Rescue('recover')
    run(error) {
      raise(error);
    }
    recover() {
      return 'parent';
    }
    private [spare]() {
      return 'symbol';
    }
  }
  class Child extends Parent {
    recover() {
      return 'child';
    }
  }
  assert.strictEqual(new Parent().run(new Base()), 'parent');
  assert.strictEqual(new Child().run(new Base()), 'child');
  assert.strictEqual(new Child().run(new Other()), 'symbol');
});

test('a subclass of the error matches, and any other error is rethrown itself, unchanged', async () => {
  class Service {
    @Rescue({ in: Base, with: () => 'rescued' })
    now(error) {
      raise(error);
    }
    @Rescue({ in: Base, with: () => 'rescued' })
    async later(error) {
      await sleep();
      raise(error);
    }
  }
  const other = new Other();
  const before = Object.getOwnPropertyDescriptors(other);
  assert.strictEqual(new Service().now(new Sub()), 'rescued');
  assert.strictEqual(await new Service().later(new Sub()), 'rescued');
  assert.strictEqual(
    thrownBy(() => new Service().now(other)),
    other,
  );
  assert.strictEqual(await rejectionOf(new Service().later(other)), other);
  assert.deepEqual(Object.getOwnPropertyDescriptors(other), before);
});

test('what a rescuer throws goes outward, never to a sibling rule', async () => {
  const other = new Other();
  class Service {
    @Rescue({ in: Other, with: () => 'sibling' })
    @Rescue({ in: Base, with: () => raise(other) })
    now() {
      raise(new Base());
    }
    @Rescue({ in: Other, with: () => 'sibling' })
    @Rescue({ in: Base, with: async () => raise(other) })
    async later() {
      raise(new Base());
    }
  }
  assert.strictEqual(
    thrownBy(() => new Service().now()),
    other,
  );
  assert.strictEqual(await rejectionOf(new Service().later()), other);
});

test('a missing named rescuer is refused with the error as its cause', () => {
  const error = new Base();
  class Service {
    @Rescue('gone')
    run() {
      raise(error);
    }
  }
  const detached = new Service().run;
  for (const [run, message] of [
    [
      () => new Service().run(),
      `Service.run: @Rescue names 'gone', but Service has no such method`,
    ],
    [() => detached.call({}), `run: @Rescue names 'gone', but its receiver has no such method`],
    [() => detached(), `run: @Rescue names 'gone', but the call has no \`this\` to look it up on`],
  ]) {
    const refusal = thrownBy(run);
    assert.instanceOf(refusal, InvalidRuleError);
    assert.strictEqual(refusal.message, message);
    assert.strictEqual(refusal.cause, error);
  }
});

test('a method that throws before returning its promise is rescued synchronously', () => {
  class Service {
    @Rescue(() => 'rescued')
    load() {
      raise(new Base());
      return Promise.resolve('loaded');
    }
  }
  assert.strictEqual(new Service().load(), 'rescued');
});

test("ensurers wait for a rescuer's promise even when the method threw synchronously", async () => {
  const log = [];
  class Service {
    @Ensure(() => sleep().then(() => log.push('ensured')))
    @Rescue(() => sleep().then(() => log.push('rescued')))
    load() {
      raise(new Base());
    }
  }
  assert.strictEqual(await new Service().load(), 1);
  assert.deepEqual(log, ['rescued', 'ensured']);
});
