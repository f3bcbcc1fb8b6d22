import { assert } from 'chai';
import {
  anything,
  causedBy,
  guard,
  InvalidRuleError,
  lazy,
  matching,
  Report,
  Rescue,
  Retry,
} from 'rescata';
import { test } from 'vitest';
import { assertSuppressed, Base, Other, raise, Sub, takes, thrownBy } from './probes.js';

const errorWith = (properties) => Object.assign(new Error(), properties);
const given = (matcher, thrown) =>
  guard(raise, Rescue({ in: matcher, with: (error, call) => [error, call.thrown] }))(thrown);

test('left out, or as Error, `in` matches any error and nothing thrown for control flow', () => {
  for (const options of [{}, { in: Error }]) {
    for (const error of [
      new Sub(),
      new DOMException('', 'AbortError'),
      { name: 'Old', message: '' },
      errorWith({ message: {} }),
    ]) {
      assert.isTrue(takes(options, error));
    }
    for (const value of [
      'text',
      undefined,
      null,
      0,
      Promise.resolve(),
      new Response(),
      { name: 'a' },
      { message: 'a' },
    ]) {
      assert.isFalse(takes(options, value));
    }
  }
});

test('a class matches itself and its subclasses, not its parents or namesakes', () => {
  assert.isTrue(takes({ in: Base }, new Base()));
  assert.isTrue(takes({ in: Base }, new Sub()));
  assert.isFalse(takes({ in: Sub }, new Base()));
  const Namesake = class TypeError extends Error {};
  assert.isFalse(takes({ in: TypeError }, new Namesake()));
  assert.isFalse(takes({ in: Namesake }, new TypeError()));
  assert.isFalse(takes({ in: TypeError }, new RangeError()));
  assert.isTrue(takes({ in: DOMException }, new DOMException()));
});

test('an ES5-style class and a class with its own Symbol.hasInstance are error classes', () => {
  function Old() {}
  Old.prototype = { name: 'Old', message: '' };
  class Teapot {
    static [Symbol.hasInstance](thrown) {
      return thrown.status === 418;
    }
  }
  assert.isTrue(takes({ in: Old }, new Old()));
  assert.isTrue(takes({ in: Teapot }, { status: 418 }));
  assert.isFalse(takes({ in: Teapot }, { status: 404 }));
});

test('an array matches any of its items, nested or frozen', () => {
  const options = { in: Object.freeze([Sub, [[Other], { code: 1 }]]) };
  for (const error of [new Sub(), new Other(), { code: 1 }]) assert.isTrue(takes(options, error));
  assert.isFalse(takes(options, new Base()));
});

test('a shape matches by ===, by RegExp, by any of an array and as a nested shape', () => {
  const key = Symbol();
  for (const [shape, fits, misses] of [
    [{ code: 404 }, { code: 404 }, { code: '404' }],
    [{ code: null }, { code: null }, {}],
    [
      { a: 1, b: 2 },
      { a: 1, b: 2, c: 3 },
      { a: 1, b: 3 },
    ],
    [{ message: /locked/ }, { message: 'locked out' }, { message: 'open' }],
    [{ code: /^4|undefined/ }, { code: '404' }, { code: 404 }],
    [{ code: [1, /^E/] }, { code: 'EIO' }, { code: 2 }],
    [{ response: { status: [502, 503] } }, { response: { status: 503 } }, { response: null }],
    [{ body: { length: 2 } }, { body: [1, 2] }, { body: 'ab' }],
    [{ sent: true, response: undefined }, { sent: true }, { sent: true, response: {} }],
    [{ [key]: 1 }, { [key]: 1 }, { [key]: 2 }],
  ]) {
    assert.isTrue(takes({ in: shape }, errorWith(fits)));
    assert.isFalse(takes({ in: shape }, errorWith(misses)));
  }
});

test('a shape sees inherited properties, and a global RegExp matches every time', () => {
  assert.isTrue(takes({ in: { name: 'TypeError' } }, new TypeError()));
  const options = { in: { message: /a/g } };
  assert.isTrue(takes(options, new Error('a')));
  assert.isTrue(takes(options, new Error('a')));
});

test('matching hands its predicate any thrown value, and anything takes them all', () => {
  const seen = [];
  const odd = matching((...args) => seen.push(args) && args[0] === undefined);
  assert.isTrue(takes({ in: odd }, undefined));
  assert.isFalse(takes({ in: odd }, 'text'));
  assert.deepEqual(seen, [[undefined], ['text']]);
  for (const thrown of [undefined, null, 0, 'text', new Base()])
    assert.deepEqual(given(anything, thrown), [thrown, thrown]);
});

test('causedBy gives the handler the outermost match, and the call the thrown value', () => {
  const [deep, shallow] = [new Base('deep'), new Other('shallow')];
  const outer = new AggregateError([new Error('', { cause: deep }), shallow]);
  const [error, thrown] = given(causedBy([Base, Other]), outer);
  assert.strictEqual(error, shallow);
  assert.strictEqual(thrown, outer);
  assert.strictEqual(given(causedBy(Base), outer)[0], deep);
  assert.strictEqual(given(causedBy(Base), deep)[0], deep);
  assert.isFalse(takes({ in: causedBy(Sub) }, outer));
  assert.isFalse(takes({ in: causedBy(Base) }, errorWith({ errors: [deep] })));
});

test('causedBy offers each cause once, and no cause that is not there', () => {
  const seen = [];
  const [first, second] = [new Base(), new Other()];
  first.cause = second;
  assert.isFalse(takes({ in: causedBy(matching((cause) => !seen.push(cause))) }, first));
  second.cause = first;
  assert.isFalse(takes({ in: causedBy(matching((cause) => !seen.push(cause))) }, first));
  assert.sameOrderedMembers(seen, [first, second, first, second]);
});

test('causedBy survives any depth', () => {
  let outer = { code: 'DEEP' };
  for (let depth = 0; depth < 20_000; depth++) outer = { cause: outer };
  assert.isTrue(takes({ in: causedBy({ code: 'DEEP' }) }, outer));
});

test('lazy is asked once per error until it has a class, and never again after', () => {
  let type = undefined;
  let asked = 0;
  const run = guard(
    raise,
    Rescue({
      in: lazy(() => {
        asked++;
        return type;
      }),
      with: () => 'rescued',
    }),
  );
  const error = new Sub();
  assert.strictEqual(asked, 0);
  assert.strictEqual(
    thrownBy(() => run(error)),
    error,
  );
  assert.strictEqual(asked, 1);
  type = Base;
  assert.deepEqual([run(error), run(error), asked], ['rescued', 'rescued', 2]);
});

test('lazy works in unless and under causedBy', () => {
  assert.isFalse(takes({ unless: lazy(() => Base) }, new Sub()));
  assert.isTrue(takes({ unless: lazy(() => undefined) }, new Sub()));
  assert.isTrue(takes({ in: causedBy(lazy(() => Base)) }, new Error('', { cause: new Sub() })));
});

test('a lazy that gives no error class is refused without losing the error', () => {
  const error = new Base();
  const thrown = thrownBy(() =>
    given(
      lazy(() => Date),
      error,
    ),
  );
  assert.instanceOf(thrown.error, InvalidRuleError);
  assert.strictEqual(
    thrown.error.message,
    'The function in lazy() must return an error class, not Date',
  );
  assert.strictEqual(thrown.suppressed, error);
});

test('unless excludes, and is tested on the thrown value', () => {
  assert.isTrue(takes({ in: Base, unless: [Other, Sub] }, new Base()));
  assert.isFalse(takes({ in: Base, unless: [Other, Sub] }, new Sub()));
  assert.isFalse(
    takes({ in: causedBy(Base), unless: Other }, new Other('', { cause: new Base() })),
  );
  assert.isTrue(takes({ in: causedBy(Base), unless: Sub }, new Other('', { cause: new Sub() })));
});

test('when is one more condition, asked only of errors that matched', () => {
  const asked = [];
  class Service {
    @Rescue({
      in: causedBy(Base),
      when(error, call) {
        asked.push(this, error);
        return call.args[1];
      },
      with: () => 'rescued',
    })
    run(error, _lenient) {
      raise(error);
    }
  }
  const [service, inner, other] = [new Service(), new Base(), new Other()];
  assert.strictEqual(service.run(new Error('', { cause: inner }), true), 'rescued');
  assert.strictEqual(
    thrownBy(() => service.run(inner, false)),
    inner,
  );
  assert.strictEqual(
    thrownBy(() => service.run(other, true)),
    other,
  );
  assert.sameOrderedMembers(asked, [service, inner, service, inner]);
});

test('a predicate, when or lazy that throws fails the call with both errors, in Rescue and Retry', () => {
  const [error, failure] = [new Base(), new Other()];
  const fail = () => raise(failure);
  const fallback = Rescue({ in: anything, with: () => 'rescued' });
  for (const options of [
    { in: matching(fail) },
    { unless: matching(fail) },
    { when: fail },
    { in: lazy(fail) },
  ]) {
    for (const rule of [Rescue({ ...options, with: 'unused' }), Retry(options)]) {
      const thrown = thrownBy(() => guard(raise, rule, fallback)(error));
      assertSuppressed(thrown, failure, error);
      assert.instanceOf(thrown, Error);
    }
  }
});

test('odd thrown values never turn into an error of ours', () => {
  const hostile = () => raise(new Error('hostile'));
  const revoked = Proxy.revocable({}, {});
  revoked.revoke();
  const cycle = new Error();
  cycle.cause = cycle;
  const getters = Object.fromEntries(
    ['name', 'message', 'code', 'cause', 'errors', 'then', 'constructor'].map((key) => [
      key,
      { get: hostile },
    ]),
  );
  const matchers = [
    Base,
    TypeError,
    { code: /x/, a: { b: 1 } },
    causedBy([Base, { code: 1 }]),
    lazy(() => Base),
  ];
  for (const thrown of [
    undefined,
    null,
    'text',
    Symbol(),
    Object.freeze(new Error()),
    Object.create(null),
    Object.defineProperties({}, getters),
    Object.defineProperties(new AggregateError([]), getters),
    Object.assign(new AggregateError([]), { errors: revoked.proxy }),
    new Proxy({}, { get: hostile, getPrototypeOf: hostile }),
    revoked.proxy,
    cycle,
  ]) {
    assert.isFalse(takes({ in: matchers }, thrown));
    assert.isTrue(takes({ in: anything, unless: matchers }, thrown));
    assert.isTrue(
      Object.is(
        thrownBy(() =>
          guard(
            raise,
            Retry(),
            Report(() => {}),
          )(thrown),
        ),
        thrown,
      ),
    );
    assert.instanceOf(
      thrownBy(() => guard(raise, Rescue({ in: anything, as: Other }))(thrown)),
      Other,
    );
  }
});

test('a class that implements Error without extending it is matched by instanceof', () => {
  class Response {
    name = 'Response';
    message = '';
  }
  assert.isTrue(takes({ in: Response }, new Response()));
  assert.isTrue(takes({ in: lazy(() => Response) }, new Response()));
  assert.isFalse(takes({ in: Response }, { ...new Response() }));
});

test('a `cause` of null is no cause', () => {
  assert.isFalse(
    takes({ in: causedBy(matching((thrown) => thrown === null)) }, new Error('', { cause: null })),
  );
});
