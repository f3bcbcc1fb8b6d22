import { assert } from 'chai';
import { Rescue } from 'rescata';
import { test } from 'vitest';
import { Base, raise, refuses } from './probes.js';

const fix = 'use a method, or a function field with standard decorators';

test('a field is refused when the class is defined', () => {
  refuses(() => {
    class Service {
      @Rescue(() => 0) run = () => 1;
    }
    return Service;
  }, `@Rescue received 'run': ${fix}`);
});

test('a parameter is refused', () => {
  class Service {
    run() {}
  }
  refuses(() => Rescue(() => 0)(Service.prototype, 'run', 0), `@Rescue received 'run': ${fix}`);
  refuses(() => Rescue(() => 0)(Service, undefined, 0), `@Rescue received undefined: ${fix}`);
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
