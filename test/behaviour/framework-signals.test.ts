// `compat` has the frameworks themselves. This has the rules around their signs.
import { assert } from 'chai';
import { guard, Report, Retry } from 'rescata';
import { test } from 'vitest';
import { Base, Other, raise, takes, thrownBy } from './probes.js';

const signal = Object.assign(new Base(), { digest: 'NEXT_REDIRECT;replace;/orders;307;' });
const final = Object.assign(new Base(), { name: 'UnrecoverableError' });

function attemptsUnder(options, thrown) {
  let attempts = 0;
  thrownBy(guard(() => ++attempts && raise(thrown), Retry(options)));
  return attempts;
}

test("a rule with no `in` and no `when` leaves a framework's signal alone", () => {
  for (const options of [{}, { unless: Other }]) {
    assert.deepEqual([takes(options, signal), attemptsUnder(options, signal)], [false, 1]);
    assert.deepEqual([takes(options, final), attemptsUnder(options, final)], [true, 1]);
  }
});

test('a rule that chooses its errors takes the signals too, and a reporter hears of them', () => {
  for (const options of [{ in: Error }, { when: () => true }]) {
    for (const thrown of [signal, final]) {
      assert.deepEqual([takes(options, thrown), attemptsUnder(options, thrown)], [true, 3]);
    }
  }
  const reported = [];
  thrownBy(() =>
    guard(
      raise,
      Report((error) => reported.push(error)),
    )(signal),
  );
  assert.deepEqual(reported, [signal]);
});

test('a bare Retry skips a failure that Temporal has marked as final, and no other of its failures', () => {
  const failure = (nonRetryable) =>
    Object.assign(new Base(), {
      [Symbol.for('__temporal_isApplicationFailure')]: true,
      nonRetryable,
    });
  assert.deepEqual([attemptsUnder({}, failure(true)), attemptsUnder({}, failure(false))], [1, 3]);
});

test('a bare Rescue takes an AbortError, and an error with any other digest', () => {
  assert.isTrue(takes({}, Object.assign(new Base(), { name: 'AbortError' })));
  assert.isTrue(takes({}, Object.assign(new Base(), { digest: '2338785109' })));
});
