// Where a rule differs from the `try` that it replaces, as the manual warns.
import { assert } from 'chai';
import { Ensure, guard, policy, Rescue, Retry } from 'rescata';
import { test } from 'vitest';
import { Base, fail, Other, raise, rejectionOf, rescued, thrownBy } from './probes.js';

test("an error in a parameter's destructuring is rescued, unless `in` leaves it out", () => {
  const parse = ({ text }) => JSON.parse(text);
  assert.strictEqual(guard(parse, Rescue(rescued))(undefined), 'rescued');
  const choosy = guard(parse, Rescue({ in: SyntaxError, with: rescued }));
  assert.instanceOf(thrownBy(choosy), TypeError);
});

test('each attempt gets the arguments as they were passed, whatever the body assigns', () => {
  const seen = [];
  const load = guard(
    (page) => {
      seen.push(page);
      page += 1;
      throw new Base(`no page ${page}`);
    },
    Retry(),
    Rescue((_error, call) => call.args),
  );
  assert.deepEqual(load(1), [1]);
  assert.deepEqual(seen, [1, 1, 1]);
});

test('there is no wait after the last attempt', async () => {
  const waits = [];
  const delay = (_error, _call, failures) => waits.push(failures);
  await rejectionOf(guard(async () => fail(), Retry({ attempts: 3, delay }))());
  assert.deepEqual(waits, [1, 2]);
});

test('`guard(fn, policy).call(this)` puts named handlers on a part of a method', () => {
  const closing = policy(Rescue('fallBack'), Ensure('close'));
  class Service {
    log = [];
    run(isAllowed) {
      if (!isAllowed) throw new Other();
      return guard(fail, closing).call(this);
    }
    fallBack = () => 'fallback';
    close = () => this.log.push('closed');
  }
  const service = new Service();
  assert.instanceOf(
    thrownBy(() => service.run(false)),
    Other,
  );
  assert.deepEqual([service.run(true), service.log], ['fallback', ['closed']]);
});

test('a class-wide `as` changes what its methods catch from each other, and a guard does not', () => {
  const translating = Rescue({ in: Base, as: Other });
  class Users {
    find() {
      fail();
    }
    has() {
      try {
        return this.find();
      } catch (error) {
        return error instanceof Base ? false : raise(error);
      }
    }
  }
  @Rescue({ in: Base, as: Other, inherited: true, helpers: true })
  class Translated extends Users {}
  assert.instanceOf(
    thrownBy(() => new Translated().has()),
    Other,
  );
  assert.isFalse(guard(new Users(), translating).has());
});

test('`until` with a `when` that is never true retries results, and no error', () => {
  const polling = Retry({ until: (count) => count > 1, when: () => false });
  let [polls, failures] = [0, 0];
  assert.strictEqual(guard(() => ++polls, polling)(), 2);
  thrownBy(guard(() => raise(new Base(String(++failures))), polling));
  assert.strictEqual(failures, 1);
});
