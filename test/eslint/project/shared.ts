// What the linted programs import from another file of their project.
import { policy, Rescue, Retry } from 'rescata';
import { transient } from 'rescata/http';
import { FollowObservables } from 'rescata/rxjs';

export { Rescue as Catch } from 'rescata';

export class Timeout extends Error {}
export class LongTimeout extends Timeout {}
export class AppError extends Error {}
export class Unavailable extends Error {
  readonly status = 503;
}

export const outages = [transient, Timeout] as const;
export const orEmpty = Rescue({ in: transient, with: () => [] });
export const patient = Retry({ in: transient });
export const rules = Object.freeze({ nested: { orEmpty }, both: policy(patient, policy(orEmpty)) });
export default Rescue(() => []);

export class Holder {
  static readonly orEmpty = orEmpty;
  static changing = orEmpty;
}

export enum Names {
  List = 'list',
}

type AnyDecorator = (...args: unknown[]) => void;

export function log(error: unknown): void {
  console.error(error);
}

export function fail(): never {
  throw new Error('failed');
}

/** A factory of rules, whose type does not say so. */
export function Following(): AnyDecorator {
  return FollowObservables();
}

const roles = new Map<unknown, string[]>();

/** A decorator of the project's own, which makes no rule. */
export function Roles(...names: unknown[]): AnyDecorator {
  return (target) => void roles.set(target, names.map(String));
}

export const Transactional = Roles;
