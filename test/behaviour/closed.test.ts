// `call.closed` tells an ensurer that the caller left a generator early.
import { assert } from 'chai';
import { applyRules, Ensure, guard, Rescue } from 'rescata';
import { test } from 'vitest';
import { generatorOf, KINDS, readAll, WAYS } from './iterating.js';
import { Base, fail, rejectionOf, sleep } from './probes.js';

/** Logs the outcome, and `closed` only if the call has that property. */
const logging = (log, options) =>
  Ensure({
    ...options,
    with: (_self, call) => log.push('closed' in call ? [call.outcome, call.closed] : call.outcome),
  });

async function breakAt(last, generator) {
  for await (const value of generator) if (value === last) break;
}

for (const kind of KINDS) {
  const rows = generatorOf(kind, function* () {
    yield* ['a', 'b'];
  });
  const failing = generatorOf(kind, function* () {
    yield fail();
  });

  for (const [way, cover] of Object.entries(WAYS)) {
    test(`${kind}, ${way}: a break is a success that is closed, and the end is one that is not`, async () => {
      const log = [];
      const each = cover(rows, (named) => [logging(log, named)]);
      await breakAt('a', each());
      await breakAt('b', each());
      await breakAt('none', each());
      assert.deepEqual(log, [['returned', true], ['returned', true], 'returned']);
    });
  }

  test(`${kind}: every scope knows of a break in a fallback, and of none if that ends`, async () => {
    const log = [];
    class Feed {}
    Feed.prototype.each = guard(failing, Rescue(rows), logging(log));
    applyRules(Feed, logging(log));
    await breakAt('a', new Feed().each());
    assert.deepEqual(log.splice(0), [
      ['rescued', true],
      ['returned', true],
    ]);
    await readAll(new Feed().each());
    assert.deepEqual(log, ['rescued', 'returned']);
  });

  test(`${kind}: an error is no closing, even one that the caller throws in`, async () => {
    const log = [];
    await readAll(guard(failing, logging(log))());
    const generator = guard(rows, logging(log))();
    await generator.next();
    await rejectionOf((async () => generator.throw(new Base()))());
    assert.deepEqual(log, ['threw', 'threw']);
  });

  test(`${kind}: a call is closed though its clean-up throws`, async () => {
    const log = [];
    const body = generatorOf(kind, function* () {
      try {
        yield 'a';
      } finally {
        fail();
      }
    });
    await rejectionOf(breakAt('a', guard(body, logging(log))()));
    assert.deepEqual(log, [['threw', true]]);
  });
}

test('a return() that is queued behind the last next() comes too late to close anything', async () => {
  const log = [];
  const generator = guard(async function* () {
    yield* await sleep().then(() => []);
  }, logging(log))();
  await Promise.all([generator.next(), generator.return()]);
  assert.deepEqual(log, ['returned']);
});

test('every scope knows of a queued return() that keeps a fallback from starting', async () => {
  const log = [];
  class Feed {
    @Rescue(async function* () {
      yield 'x';
    })
    @logging(log)
    async *each() {
      yield await sleep().then(fail);
    }
  }
  applyRules(Feed, logging(log));
  const generator = new Feed().each();
  await Promise.all([generator.next(), generator.return()]);
  assert.deepEqual(log, [
    ['rescued', true],
    ['returned', true],
  ]);
});

test('the call of a plain or an async method is never closed', async () => {
  const log = [];
  guard(() => {}, logging(log))();
  await guard(async () => {}, logging(log))();
  assert.deepEqual(log, ['returned', 'returned']);
});
