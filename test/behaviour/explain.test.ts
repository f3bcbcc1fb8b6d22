import { assert } from 'chai';
import {
  anything,
  backoff,
  causedBy,
  Ensure,
  explain,
  lazy,
  matching,
  policy,
  Report,
  Rescuable,
  Rescue,
  Retry,
} from 'rescata';
import { test } from 'vitest';
import { Base, Other, raise, Sub, thrownBy } from './probes.js';

function log() {}
function isBusy() {
  return false;
}

test('explain shows each scope from the inside out, with its clauses and their options', () => {
  @Report(log)
  @Rescue({ in: Base, as: Other })
  class Repository {}
  @Retry({ only: /^save/ })
  class Middle extends Repository {}
  @Ensure({ with: 'rollback', on: 'failure' })
  class Users extends Middle {
    @Rescue({ with: 'fromCache', unless: [Other, { code: [1, 2] }], ensuring: 'release' })
    @Rescue({ in: anything, with: log })
    @Rescue({ in: [causedBy([Base, Other]), lazy(() => Sub), lazy(() => undefined)], with: log })
    @Report({ in: matching(isBusy), when: isBusy, with: log })
    @Retry({ in: { message: /locked/ }, delay: backoff(), within: 500, before: 'reconnect' })
    @Retry({ attempts: 5, delay: 0, signal: log })
    find() {}
  }
  assert.deepEqual(explain(Users, 'find').split('\n'), [
    'Users.find',
    '  method',
    "    @Retry({ in: { message: /locked/ }, delay: backoff, within: 500, before: 'reconnect', attempts: 3 })",
    '    @Retry({ in: Error, attempts: 5, delay: 0, signal: log })',
    '    @Report({ in: matching(isBusy), when: isBusy, with: log })',
    "    @Rescue({ in: Error, with: 'fromCache', unless: [Other, { code: [1, 2] }] })",
    '    @Rescue({ in: causedBy([Base, Other]), with: log })',
    '    @Rescue({ in: Sub, with: log })',
    '    @Rescue({ in: lazy(), with: log })',
    '    @Rescue({ in: anything, with: log })',
    "    @Ensure({ with: 'release' })",
    '  class Users',
    "    @Ensure({ with: 'rollback', on: 'failure' })",
    '  class Repository',
    '    @Report({ in: anything, with: log })',
    '    @Rescue({ in: Base, as: Other })',
  ]);
});

test('explain lists things in the order they really run', () => {
  const ran = [];
  const named = (name, result) =>
    Object.defineProperty(
      () => {
        ran.push(name);
        return result;
      },
      'name',
      { value: name },
    );
  const spy = (name) => matching(named(name, false));
  const scope = (at, inherited) =>
    policy(
      Ensure({ inherited, with: named(`${at}Ensurer`) }),
      Rescue({ inherited, in: [RangeError, spy(`${at}Rescue`)], with: log }),
      Report({ inherited, with: named(`${at}Broad`) }),
      Report({ inherited, in: Sub, with: named(`${at}Narrow`) }),
      Retry({ inherited, in: spy(`${at}Retry`) }),
    );
  @Rescue({ in: Base, with: named('winner') })
  @Rescue({ in: Base, when: named('hidden', false), with: log })
  class Top {}
  @scope('atParent')
  class Parent extends Top {
    @scope('atMember')
    run() {
      raise(new Sub());
    }
  }
  @scope('atChild', true)
  class Child extends Parent {}
  new Child().run();
  assert.lengthOf(ran, 17);
  assert.deepEqual(explain(Child, 'run').match(/\bat[A-Z]\w+|hidden|winner/g), ran);
});

test('explain shows the start of a function that is written in place', () => {
  class Service {
    @Rescue(() => 4711)
    @Ensure({
      with: () => {
        log('a line that is too long to be of any use in a summary of the rules');
      },
    })
    run() {}
  }
  const [, , rescuer, ensurer] = explain(Service, 'run').split('\n');
  assert.match(rescuer, /^ {4}@Rescue\({ in: Error, with: \(\) ?=> ?4711 }\)$/);
  assert.match(ensurer, /^ {4}@Ensure\({ with: \(\) ?=> ?{ \.\.\. }\)$/);
});

test('explain finds static methods, accessors and methods without rules', () => {
  @Ensure({ static: true, with: log })
  class Service {
    static make() {}
    @Rescue(log)
    get size() {
      return 1;
    }
    plain() {}
  }
  assert.strictEqual(
    explain(Service, 'make'),
    'Service.make\n  class Service\n    @Ensure({ static: true, with: log })',
  );
  assert.strictEqual(
    explain(Service, 'size'),
    'Service.size\n  method\n    @Rescue({ in: Error, with: log })',
  );
  assert.strictEqual(explain(Service, 'plain'), 'Service.plain has no rules');
});

test('explain knows that Rescuable will adopt a subclass, and that nothing else will', () => {
  for (const [Root, text] of [
    [Rescuable(), 'Child.run\n  class Parent\n    @Rescue({ in: Error, with: log })'],
    [Object, 'Child.run has no rules'],
  ]) {
    @Rescue(log)
    class Parent extends Root {}
    class Child extends Parent {
      run() {
        raise(new Base());
      }
    }
    assert.strictEqual(explain(Child, 'run'), text);
    if (Root === Object)
      assert.instanceOf(
        thrownBy(() => new Child().run()),
        Base,
      );
  }
});
