import { assert } from 'chai';
import { causedBy, guard, InvalidRuleError, Report, Rescue } from 'rescata';
import { test } from 'vitest';
import { Base, consoleErrors, fail, Other, raise, refuses, Sub, thrownBy } from './probes.js';

test('every matching reporter is told once, top to bottom, before the rescuer', () => {
  const log = [];
  class Service {
    @Rescue(() => log.push('rescuer'))
    @Report('tell')
    @Report({ in: Other, with: () => log.push('other') })
    @Report({ in: [Base, Sub], with: () => log.push('base') })
    run(error) {
      raise(error);
    }
    tell(error, call) {
      log.push(this, error, call.name);
    }
  }
  const [service, error] = [new Service(), new Sub()];
  service.run(error);
  assert.sameOrderedMembers(log, [service, error, 'run', 'base', 'rescuer']);
});

test('a reporter without `in` hears of any thrown value, each time if it is no object', () => {
  const heard = [];
  const run = guard(
    raise,
    Report((thrown) => heard.push(thrown)),
  );
  for (const thrown of ['text', 'text', undefined, null])
    assert.strictEqual(
      thrownBy(() => run(thrown)),
      thrown,
    );
  assert.deepEqual(heard, ['text', 'text', undefined, null]);
});

test('each reporter hears of one error once, however many calls it passes through', () => {
  const heard = [];
  @Report((_error, call) => heard.push(`first ${call.name}`))
  @Report({ in: causedBy(Base), with: (_error, call) => heard.push(`second ${call.name}`) })
  class Service {
    outer() {
      this.inner();
    }
    inner() {
      raise(new Base());
    }
  }
  thrownBy(() => new Service().outer());
  thrownBy(() => new Service().outer());
  assert.deepEqual(heard, ['first inner', 'second inner', 'first inner', 'second inner']);
});

test('a reporter is not awaited', async () => {
  const run = guard(
    async () => raise(new Base()),
    Report(() => new Promise(() => {})),
    Rescue(() => 'rescued'),
  );
  assert.strictEqual(await run(), 'rescued');
});

test('a reporter that throws, rejects or is missing goes to the console and changes nothing', async () => {
  const [error, thrown, rejected] = [new Base(), new Other(), new Other()];
  const run = guard(
    raise,
    Report(() => raise(thrown)),
    Report('gone'),
    Report(async () => raise(rejected)),
  );
  const logged = await consoleErrors(() =>
    assert.strictEqual(
      thrownBy(() => run(error)),
      error,
    ),
  );
  assert.sameOrderedMembers(logged, [thrown, logged[1], rejected]);
  assert.instanceOf(logged[1], InvalidRuleError);
  assert.strictEqual(
    logged[1].message,
    `raise: @Report names 'gone', but the call has no \`this\` to look it up on`,
  );
  assert.strictEqual(logged[1].cause, error);
});

test("a reporter's `when` that throws goes to the console, and the rescuer still runs", async () => {
  const fault = new Other();
  const run = guard(
    raise,
    Report({ when: () => raise(fault), with: () => assert.fail('reported') }),
    Rescue((error) => error),
  );
  const error = new Base();
  assert.sameMembers(await consoleErrors(() => assert.strictEqual(run(error), error)), [fault]);
});

test('a reporter that is named twice hears once, and one that does not match is silent', async () => {
  let reports = 0;
  const reporter = () => reports++;
  const run = guard(fail, Report(reporter), Report(reporter), Report({ in: Other, with: fail }));
  assert.deepEqual([await consoleErrors(() => thrownBy(run)), reports], [[], 1]);
});

test('with `once: false`, a reporter hears of an error at every scope that it passes', () => {
  for (const [once, expected] of [
    [undefined, ['inner']],
    [true, ['inner']],
    [false, ['inner', 'outer']],
  ]) {
    const told = [];
    class Link {
      constructor(label, next) {
        Object.assign(this, { label, next });
      }
      @Report({ with: 'tell', once })
      run() {
        return this.next ? this.next.run() : fail();
      }
      tell() {
        told.push(this.label);
      }
    }
    thrownBy(() => new Link('outer', new Link('inner')).run());
    assert.deepEqual(told, expected);
  }
  refuses(
    () => Report({ with() {}, once: 'no' }),
    `"once" of @Report must be true or false, not 'no'`,
  );
});
