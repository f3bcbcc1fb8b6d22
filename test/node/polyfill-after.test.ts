import { applyRules, policy, Rescue } from 'rescata';
import { expect, test } from 'vitest';
import { fail, rescued } from '../behaviour/probes.js';
import { expectMetadataKept } from './other-polyfill.js';

test('@abraham/reflection, loaded after us, takes over, and hides no earlier class rule', async () => {
  expectMetadataKept();
  class Parent {}
  applyRules(Parent, Rescue(rescued));
  const { getMetadata } = await import('@abraham/reflection');
  expectMetadataKept();
  expect(Reflect.getMetadata).toBe(getMetadata);

  @policy()
  class Child extends Parent {
    run() {
      fail();
    }
  }
  expect(new Child().run()).toBe('rescued');
});
