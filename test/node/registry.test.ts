// Where class rules are stored, and what other libraries and other copies can do to that.
import { applyRules, policy, Rescue, Retry } from 'rescata';
import { expect, onTestFinished, test, vi } from 'vitest';
import { fail, refuses, rescued } from '../behaviour/probes.js';

function serviceWith(...rules) {
  class Service {
    run() {
      fail();
    }
  }
  if (rules.length > 0) applyRules(Service, ...rules);
  return Service;
}

test("a class's rules are its own metadata, and every key is a string", () => {
  @Rescue(rescued)
  class Service {
    @Retry()
    run() {}
  }
  for (const holder of [Service, Service.prototype, Service.prototype.run]) {
    const keys = Reflect.getOwnMetadataKeys(holder);
    expect(keys.map((key) => key.startsWith('rescata:'))).toEqual([true]);
  }
  expect(Reflect.getOwnMetadataKeys(class extends Service {})).toEqual([]);
});

test('a registry that another library has copied from a different class is ignored', () => {
  const [Original, Copy] = [serviceWith(Rescue(() => 'original')), serviceWith()];
  for (const key of Reflect.getOwnMetadataKeys(Original.prototype)) {
    Reflect.defineMetadata(key, Reflect.getOwnMetadata(key, Original.prototype), Copy.prototype);
  }
  applyRules(
    Copy,
    Rescue(() => 'copy'),
  );
  expect([new Original().run(), new Copy().run()]).toEqual(['original', 'copy']);
});

test('class rules work in a runtime that has no WeakRef', () => {
  vi.stubGlobal('WeakRef', undefined);
  onTestFinished(() => vi.unstubAllGlobals());
  const Parent = serviceWith();
  @policy()
  class Child extends Parent {
    run() {
      fail();
    }
  }
  applyRules(Parent, Rescue(rescued));
  expect(new Child().run()).toBe('rescued');
});

/** A copy of the library that differs in its layout number alone. */
async function otherRelease() {
  vi.resetModules();
  vi.doMock('../../src/state/shared.js', async (original) => {
    const { sharedByAllReleases } = await original();
    const shared = (name, initial) => sharedByAllReleases(`0.${name}`, initial);
    return { LAYOUT: 0, shared, sharedByAllReleases };
  });
  onTestFinished(() => vi.doUnmock('../../src/state/shared.js'));
  return import('rescata');
}

test('a hierarchy that mixes releases is refused, whichever class gets its rules first', async () => {
  const other = await otherRelease();
  const sentence =
    'Service: this class, a parent or a subclass has class rules from another release of rescata: make them all use the same release';
  const Parent = serviceWith();
  other.applyRules(class extends Parent {}, other.Retry({ inherited: true }));
  const Theirs = serviceWith();
  other.applyRules(Theirs, other.Retry());
  const subclasses = [Theirs, other.Rescuable()].map((Base) => class Service extends Base {});

  for (const type of [Parent, Theirs, ...subclasses]) {
    refuses(() => applyRules(type, Retry()), sentence);
  }
  expect(() => other.applyRules(serviceWith(Retry()), other.Retry())).toThrow(sentence);
  refuses(
    () => policy(other.Retry()),
    '@policy was given a rule from another release of rescata: make both use the same release',
  );
  expect(new (serviceWith(Rescue(rescued)))().run()).toBe('rescued');
});
