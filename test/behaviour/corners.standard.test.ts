import { assert } from 'chai';
import { Ensure, Rescue } from 'rescata';
import { test } from 'vitest';
import { fail } from './probes.js';

test("an arrow field's named ensurer runs on the instance, also under another receiver", () => {
  class Form {
    closed = 0;
    @Ensure('close')
    submit = () => {};
    close() {
      this.closed++;
    }
  }
  const [form, other] = [new Form(), new Form()];
  form.submit.call(other);
  assert.deepEqual([form.closed, other.closed], [1, 0]);
});

test('a field that holds another field of its object puts a new scope around it', () => {
  class Form {
    @Rescue(() => 'inner')
    first = () => fail();
    @Rescue(() => 'outer')
    second = this.first;
  }
  assert.strictEqual(new Form().second(), 'inner');
});
