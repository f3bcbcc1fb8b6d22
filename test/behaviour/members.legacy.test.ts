import { assert } from 'chai';
import { Rescue } from 'rescata';
import { test } from 'vitest';
import { Base, raise, refuses } from './probes.js';

test('a field is refused when the class is defined', () => {
  refuses(() => {
    class Service {
      @Rescue(() => 0) run = () => 1;
    }
    return Service;
  }, 'Service.run: @Rescue cannot stand on a field under experimentalDecorators: make it a method, or use guard()');
});

test('a parameter is refused', () => {
  class Service {
    run() {}
  }
  const fault = '@Rescue cannot stand on a parameter: put it on the method';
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
