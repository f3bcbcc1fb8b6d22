// In a file of its own because Babel's legacy mode cannot compile a decorator on a computed name.
import { assert } from 'chai';
import { Rescue } from 'rescata';
import { test } from 'vitest';
import { Base, raise } from './probes.js';

test('a method with a symbol for a name can be decorated', () => {
  const key = Symbol();
  class Service {
    @Rescue((_error, call) => call.name)
    public [key]() {
      raise(new Base());
    }
  }
  assert.strictEqual(new Service()[key](), key);
});
