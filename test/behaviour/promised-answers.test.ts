// A predicate that is not `async` itself, but returns a promise, as plain JavaScript allows.
import { assert } from 'chai';
import {
  causedBy,
  Ensure,
  guard,
  InvalidRuleError,
  matches,
  matching,
  Report,
  Rescue,
  Retry,
} from 'rescata';
import { test } from 'vitest';
import { generatorOf, KINDS, readAll } from './iterating.js';
import {
  assertSuppressed,
  Base,
  consoleErrors,
  raise,
  rejectionOf,
  rescued,
  takes,
  thrownBy,
} from './probes.js';

const fatal = new Base('fatal', { cause: new Base('inner') });

function isRetryable() {
  return Promise.resolve(false);
}

function isCauseRetryable(error) {
  return error !== fatal && isRetryable();
}

const PROMISED = 'must not return a promise: nothing would await its answer';

function assertRefusal(thrown, message) {
  assert.instanceOf(thrown, InvalidRuleError);
  assert.strictEqual(thrown.name, 'InvalidRuleError');
  assert.strictEqual(thrown.message, message);
}

/** For each place of a predicate: the options, and how the refusal names it. */
const PLACES = {
  '`when`': [{ when: isRetryable }, (kind) => `load: "when" of @${kind}`],
  '`matching`': [{ in: matching(isRetryable) }, () => 'matching(isRetryable)'],
  '`matching` in `unless`': [{ unless: matching(isRetryable) }, () => 'matching(isRetryable)'],
  '`matching` on a cause': [
    { in: causedBy(matching(isCauseRetryable)) },
    () => 'matching(isCauseRetryable)',
  ],
};

for (const [place, [options, nameOf]] of Object.entries(PLACES)) {
  const rules = { Rescue: Rescue({ ...options, with: rescued }), Retry: Retry(options) };

  for (const [kind, rule] of Object.entries(rules)) {
    test(`a promise from ${place} of ${kind} fails the call, with the error as the cause`, async () => {
      let attempts = 0;
      const load = () => raise(++attempts && fatal);
      const later = { load: async () => load() };
      for (const thrown of [
        thrownBy(guard(load, rule)),
        await rejectionOf(guard(later.load, rule)()),
      ]) {
        assertRefusal(thrown, `${nameOf(kind)} ${PROMISED}`);
        assert.strictEqual(thrown.cause, fatal);
      }
      assert.strictEqual(attempts, 2);
    });
  }

  test(`a promise from ${place} of Report goes to console.error, and the error goes on`, async () => {
    const load = () => raise(fatal);
    const reported = [];
    const rule = Report({ ...options, with: (error) => reported.push(error) });
    const logged = await consoleErrors(() =>
      assert.strictEqual(thrownBy(guard(load, rule)), fatal),
    );
    assert.deepEqual([logged.length, reported], [1, []]);
    assertRefusal(logged[0], `${nameOf('Report')} ${PROMISED}`);
  });
}

test("a promise from a generator's `when` fails its iteration", async () => {
  for (const kind of KINDS) {
    const body = generatorOf(kind, function* () {
      yield raise(fatal);
    });
    const { thrown } = await readAll(guard(body, Retry({ when: isRetryable }))());
    assert.instanceOf(thrown, InvalidRuleError);
    assert.strictEqual(thrown.cause, fatal);
  }
});

test('a promise from `until` fails the call, whose ensurers still run', async () => {
  const outcomes = [];
  const poll = async () => 'pending';
  const rules = [
    Retry({ until: isRetryable }),
    Ensure((_self, call) => outcomes.push(call.outcome)),
  ];
  assertRefusal(await rejectionOf(guard(poll, ...rules)()), `poll: "until" of @Retry ${PROMISED}`);
  assert.deepEqual(outcomes, ['threw']);
});

test('a promise from a predicate in `matches` is refused, with the error as the cause', () => {
  const thrown = thrownBy(() => matches(fatal, matching(isRetryable)));
  assertRefusal(thrown, `matching(isRetryable) ${PROMISED}`);
  assert.strictEqual(thrown.cause, fatal);
});

test('a query that a predicate returns is refused, and is not started', () => {
  let runs = 0;
  const rule = Rescue({ when: () => ({ then: () => runs++ }), with: rescued });
  assert.instanceOf(
    thrownBy(() => guard(raise, rule)(fatal)),
    InvalidRuleError,
  );
  assert.strictEqual(runs, 0);
});

test('any other truthy answer is a yes', () => {
  for (const answer of [1, 'yes', [], {}, { then: 'later' }, isRetryable]) {
    assert.isTrue(takes({ when: () => answer }, fatal));
    assert.isTrue(takes({ in: matching(() => answer) }, fatal));
    let attempts = 0;
    assert.strictEqual(guard(() => ++attempts, Retry({ until: () => answer }))(), 1);
  }
});

test('another InvalidRuleError from a predicate is held beside the error, like any that it throws', () => {
  const own = new InvalidRuleError('of the predicate');
  const rule = Rescue({ when: () => raise(own), with: rescued });
  assertSuppressed(
    thrownBy(() => guard(raise, rule)(fatal)),
    own,
    fatal,
  );
});
