import { assert } from 'chai';
import { Report, Rescue, Retry } from 'rescata';
import { test } from 'vitest';
import { Base, foreign, raise, refuses, rejectionOf } from './probes.js';

test('a field is refused when the class is defined', () => {
  refuses(() => {
    class Service {
      @Rescue(() => 0) run = () => 1;
    }
    return Service;
  }, 'Service.run: @Rescue cannot be used on a field under experimentalDecorators: make it a method, or use guard()');
});

test('a parameter is refused', () => {
  class Service {
    run() {}
  }
  const fault = '@Rescue cannot be used on a parameter: put it on the method';
  refuses(() => Rescue(() => 0)(Service.prototype, 'run', 0), `Service.run: ${fault}`);
  refuses(() => Rescue(() => 0)(Service, undefined, 0), `Service: ${fault}`);
});

test('a decorator on an accessor covers both its getter and its setter', () => {
  const calls = [];
  class Service {
    @Rescue((_error, call) => calls.push(call.args))
    get size() {
      return raise(new Base());
    }
    set size(_value) {
      raise(new Base());
    }
  }
  new Service().size += 4;
  assert.deepEqual(calls, [[], [5]]);
});

test('the descriptor is changed in place and returned, for those who compose decorators', () => {
  const descriptor = { value: () => raise(new Base()) };
  assert.strictEqual(Rescue(() => 'rescued')({}, 'run', descriptor), descriptor);
  assert.strictEqual(descriptor.value(), 'rescued');
});

test("an async method behind another library's plain wrapper rejects if its signal has aborted", async () => {
  const plain = foreign(
    (method) =>
      function () {
        return method.call(this);
      },
  );
  const signal = AbortSignal.abort('stop');
  @Retry({ only: 'byClass', signal })
  class Service {
    @Retry({ signal })
    @plain
    async byMember() {}

    @Report(() => {})
    @plain
    async byClass() {}
  }
  assert.strictEqual(await rejectionOf(new Service().byMember()), 'stop');
  assert.strictEqual(await rejectionOf(new Service().byClass()), 'stop');
});
