import { assert } from 'chai';
import { anything, causedBy, lazy, matches, matching } from 'rescata';
import { test } from 'vitest';
import { assertSuppressed, Base, Other, raise, refuses, Sub, takes, thrownBy } from './probes.js';

test('`matches` agrees with a rule, for each kind of matcher and of thrown value', () => {
  const matchers = [
    Error,
    Base,
    { status: [404] },
    anything,
    matching((thrown) => thrown === 'text'),
    causedBy(Sub),
    lazy(() => Other),
    lazy(() => undefined),
    [Other, [{ status: 404 }]],
  ];
  const values = [
    new Sub(),
    new Other('', { cause: new Sub() }),
    { status: 404 },
    'text',
    undefined,
  ];
  const gridOf = (ask) => matchers.map((matcher) => values.map((value) => ask(value, matcher)));
  assert.deepEqual(
    gridOf(matches),
    gridOf((value, matcher) => takes({ in: matcher }, value)),
  );
  assert.deepEqual(gridOf(matches)[1], [true, false, false, false, false]);
});

test('`matches` refuses a bad matcher as `in` does, with the error as the cause', () => {
  const error = new Base();
  for (const [matcher, complaint] of [
    [[], 'is an empty array, which matches nothing'],
    [raise, 'is raise, which is no error class: wrap a predicate in matching()'],
    [
      undefined,
      'is undefined: if the class comes from a circular import, write lazy(() => TheClass)',
    ],
    [
      [Base, 404],
      "must be an error class, a matcher or a shape such as { code: 'ENOENT' }, not 404",
    ],
  ]) {
    const sentence = `The second argument of matches() ${complaint}`;
    assert.strictEqual(refuses(() => matches(error, matcher), sentence).cause, error);
  }
});

test('if a predicate throws, `matches` keeps both errors', () => {
  const [error, fault] = [new Base(), new Other()];
  const faulty = matching(() => raise(fault));
  assertSuppressed(
    thrownBy(() => matches(error, faulty)),
    fault,
    error,
  );
});
