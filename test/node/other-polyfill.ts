import { applyRules, explain, guard, Report, Rescue } from 'rescata';
import { expect } from 'vitest';
import { fail, rescued } from '../behaviour/probes.js';

/** Whichever polyfill is in charge, rules work and a covered function keeps its metadata. */
export function expectMetadataKept() {
  const original = () => fail();
  Reflect.defineMetadata('route', '/users', original);
  class Service {}
  Service.prototype.run = guard(original, Rescue(rescued));
  applyRules(Service, Report(rescued));

  expect(new Service().run()).toBe('rescued');
  expect(Reflect.getMetadata('route', Service.prototype.run)).toBe('/users');
  expect(explain(Service, 'run')).toContain('@Rescue');
}
