// Lets one test drive a sync and an async generator alike.
import { applyRules, guard } from 'rescata';

export const KINDS = ['sync', 'async'];

/** A generator function of this kind that does what the sync one does. */
export function generatorOf(kind, body) {
  if (kind === 'sync') return body;
  return async function* (...args) {
    return yield* body.apply(this, args);
  };
}

/** Objects that are no generators or iterators, though their tags read like those of one. */
export const LOOKALIKES = [
  { [Symbol.toStringTag]: 'IdGenerator', next: () => 1 },
  { [Symbol.toStringTag]: 'AsyncIdGenerator', next: async () => 1 },
  { [Symbol.toStringTag]: 'Generator' },
  { [Symbol.toStringTag]: 'IteratorFactory' },
];

/** The ways without a decorator to cover a generator. `rules` is given the options that name it. */
export const WAYS = {
  'on a class'(body, rules) {
    class Feed {}
    Feed.prototype.each = body;
    applyRules(Feed, ...rules({ only: ['each'] }));
    return (...args) => new Feed().each(...args);
  },
  'on a guarded function': (body, rules) => guard(body, ...rules({})),
  'on a guarded object': (body, rules) => guard({ each: body }, ...rules({ only: ['each'] })).each,
};

/** The values that the caller gets, then what the iteration returned or threw. */
export async function readAll(generator) {
  const values = [];
  try {
    for (;;) {
      const { value, done } = await generator.next();
      if (done) return { values, returned: value };
      values.push(value);
    }
  } catch (thrown) {
    return { values, thrown };
  }
}
