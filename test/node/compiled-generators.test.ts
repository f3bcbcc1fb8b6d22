// Generators that a compiler has turned into plain objects, and other iterators with no tag.
import { EventEmitter, on } from 'node:events';
import { transformSync } from 'esbuild';
import { guard, InvalidRuleError, Rescue, Retry } from 'rescata';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { generatorOf, KINDS, readAll } from '../behaviour/iterating.js';
import { Base, raise } from '../behaviour/probes.js';

const original = new Base('original');

const failing = (kind) =>
  generatorOf(kind, function* () {
    yield raise(original);
  });

const sourceOf = (kind) => `${kind === 'async' ? 'async ' : ''}function* backup(log) {
  try { yield 'x'; yield 'y'; return 'end'; } finally { log.push('closed'); }
}`;

const byTsc = (target) => (source) =>
  ts.transpileModule(source, { compilerOptions: { target } }).outputText;

describe.for([
  ['an async generator that tsc has compiled', 'async', byTsc('ES2017')],
  ['one that esbuild has', 'async', (source) => transformSync(source, { target: 'es2017' }).code],
  ['a sync generator that tsc has compiled', 'sync', byTsc('ES5')],
])('%s', ([, kind, compile]) => {
  const backup = new Function(`${compile(sourceOf(kind))}; return backup;`)();
  const rescuedBy = (rescuer, ofKind = kind) => guard(failing(ofKind), Rescue(rescuer))();

  test('is followed as a fallback, by an async generator too', async () => {
    // Where there is a global `Iterator`, tsc's sync generator inherits its tag.
    expect(String(backup([]))).not.toContain('Generator');
    for (const generator of [
      rescuedBy(() => backup([])),
      rescuedBy(() => backup([]), 'async'),
      rescuedBy(async () => backup([]), 'async'),
    ]) {
      expect(await readAll(generator)).toEqual({ values: ['x', 'y'], returned: 'end' });
    }
  });

  test('is closed by a break', async () => {
    const log = [];
    for await (const value of rescuedBy(() => backup(log))) if (value) break;
    expect(log).toEqual(['closed']);
  });

  test('is refused by a sync generator only if it is async', async () => {
    const { thrown } = await readAll(rescuedBy(() => backup([]), 'sync'));
    expect(thrown instanceof InvalidRuleError && thrown.cause === original).toBe(kind === 'async');
  });

  test('rules out a retry as an argument', async () => {
    expect(await attemptsWith(backup([]))).toEqual([1, 1]);
  });
});

/** How often a sync and an async generator are attempted, if they are given this argument. */
async function attemptsWith(argument) {
  const counts = [];
  for (const kind of KINDS) {
    const rules = [Retry(), Rescue((_error, call) => counts.push(call.attempts))];
    await readAll(guard(failing(kind), ...rules)(argument));
  }
  return counts;
}

test('a fallback that is never started is still closed', async () => {
  const emitter = new EventEmitter();
  const rescuer = () => {
    void generator.return();
    return on(emitter, 'row');
  };
  const generator = guard(
    failing('async'),
    Rescue(async () => (await null) ?? rescuer()),
  )();
  expect([await generator.next(), emitter.listenerCount('row')]).toEqual([{ done: true }, 0]);
});

test('an object that lacks one of the members of a generator is the return value', async () => {
  const members = ['next', 'throw', 'return', Symbol.iterator];
  const without = (lacking) =>
    Object.fromEntries(members.filter((key) => key !== lacking).map((key) => [key, () => {}]));
  for (const value of members.map(without)) {
    const { values, returned } = await readAll(
      guard(
        failing('async'),
        Rescue(() => value),
      )(),
    );
    expect(values).toEqual([]);
    expect(returned).toBe(value);
  }
});

test.for([
  ['`body.values()`', () => new Response('text').body.values()],
  ['`events.on()`', () => on(new EventEmitter(), 'row')],
  ['an iterator with no `return`', () => ({ next() {}, [Symbol.asyncIterator]() {} })],
  ['an iterator with no `throw`', () => ({ next() {}, return() {}, [Symbol.iterator]() {} })],
])('%s rules out a retry', async ([, make]) => {
  expect(await attemptsWith(make())).toEqual([1, 1]);
});

test.for([
  ['a proxy that answers any key', new Proxy(() => {}, { get: () => () => {} })],
  ['an object with no iterator symbol', { next() {}, return() {} }],
  ['an iterable with no `next`', { return() {}, [Symbol.asyncIterator]() {} }],
])('%s does not rule out a retry', async ([, argument]) => {
  expect(await attemptsWith(argument)).toEqual([3, 3]);
});
