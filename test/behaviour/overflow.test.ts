// At the end of the stack the rules overflow it too, which must not change the error.
import { assert } from 'chai';
import { applyRules, causedBy, Ensure, guard, Rescue, Retry } from 'rescata';
import { test } from 'vitest';
import { assertSuppressed, Base, Other, raise, rescued, thrownBy } from './probes.js';

const recurse = () => recurse() + 1;

/** Needs more stack than is left near its end, as a function does that is yet to be compiled. */
const deep = (depth = 50) => depth > 0 && Boolean(deep(depth - 1));

test("a recursive method that overflows the stack throws the engine's own error", () => {
  const { name } = thrownBy(recurse);
  for (const [make, options] of [
    [Rescue, { in: Other, with: rescued }],
    [Rescue, { in: causedBy({ code: 'E' }), as: Other }],
    [Rescue, { when: () => deep(), with: rescued }],
    [Retry, { when: () => deep() }],
    [Ensure, { with: () => deep() }],
  ]) {
    class Tree {
      @make(options)
      walk() {
        return this.walk() + 1;
      }
    }
    class Forest {
      walk() {
        return this.walk() + 1;
      }
    }
    applyRules(Forest, make({ ...options, helpers: true }));
    for (const type of [Tree, Forest]) {
      assert.strictEqual(thrownBy(() => new type().walk()).name, name);
    }
  }
});

test('an overflow and any other error are both kept, whichever came first', () => {
  const overflow = thrownBy(recurse);
  const [one, other] = [new RangeError('too long'), new RangeError('too long')];
  for (const [first, second] of [
    [overflow, new Base()],
    [new Base(), overflow],
    [one, other],
  ]) {
    const run = guard(
      raise,
      Ensure(() => raise(second)),
    );
    assertSuppressed(
      thrownBy(() => run(first)),
      second,
      first,
    );
  }
});

test('an error whose own getter overflows the stack simply does not match', () => {
  const error = Object.defineProperty(new Base(), 'code', { get: recurse });
  const run = guard(raise, Rescue({ in: { code: 'E' }, with: rescued }));
  assert.strictEqual(
    thrownBy(() => run(error)),
    error,
  );
});

// Node 24 throws the first of these. A real one is not provoked here, as V8 may abort the process instead.
test('a RegExp that cannot be compiled at the end of the stack is the same overflow', () => {
  const overflow = thrownBy(recurse);
  const errorAfter = (reason) => {
    const failure = new SyntaxError(`Invalid regular expression: /(a|b/: ${reason}`);
    return thrownBy(() =>
      guard(
        raise,
        Ensure(() => raise(failure)),
      )(overflow),
    );
  };
  assert.strictEqual(errorAfter('Stack overflow'), overflow);
  assert.strictEqual(errorAfter('Unterminated group').name, 'SuppressedError');
});
