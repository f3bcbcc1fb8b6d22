// Near the end of the stack any step of the rules may overflow. Which one does depends on the very
// byte, so each call is tried at every depth there, in a process whose functions start uncompiled.
import { join } from 'node:path';
import { describe, expect, inject, test } from 'vitest';
import { run, writeFiles } from './commands.js';

/** Prints the kinds of outcome that a call has at the last 2,000 depths of the stack. */
const programFor = (options, thrown) => `
  import { causedBy, guard, Rescue } from 'rescata';
  class Fatal extends Error {}
  class Coded extends Error { get code() { return 'FATAL'; } }
  const recurse = () => recurse() + 1;
  let overflow;
  try { recurse(); } catch (error) { overflow = error; }
  const fromDepth = (depth) => depth > 0 ? String(fromDepth(depth - 1)) : overflow.message;
  class Overflow extends RangeError { get message() { return fromDepth(50); } }

  const error = ${thrown};
  const raise = guard((thrown) => { throw thrown; }, Rescue({ ${options} }));
  try { raise(new Error('an earlier, ordinary failure')); } catch {}

  const outcomes = [];
  let depthsLeft;
  function descend() {
    try { descend(); } catch {}
    if (depthsLeft-- <= 0) return;
    try { outcomes[outcomes.length] = raise(error); } catch (thrown) { outcomes[outcomes.length] = thrown; }
  }
  // Each unused argument moves the frames by one word.
  for (let words = 0; words < 16; words++) {
    depthsLeft = 2000;
    Reflect.apply(descend, undefined, Array(words));
  }
  const kinds = outcomes.map((outcome) => outcome === error ? 'the error' : outcome.name ?? outcome);
  console.log(JSON.stringify([...new Set(kinds)].sort()));`;

// Without its optimising compilers, V8 keeps each frame at one size, and each run is the same.
describe.for([{ flags: [] }, { flags: ['--jitless'] }])('with the flags $flags', ({ flags }) => {
  function outcomesOf(options, thrown) {
    const folder = writeFiles(join(inject('project'), 'stack-end'), {
      'main.js': programFor(options, thrown),
    });
    return JSON.parse(run(folder, process.execPath, ...flags, 'main.js'));
  }

  test.for([
    ['Fatal', 'new Fatal()'],
    ["{ code: 'FATAL' }", 'new Coded()'],
    ['causedBy(Fatal)', 'new AggregateError([new Fatal()])'],
  ])('`unless: %s` keeps its error from the rescuer at every depth', ([matcher, thrown]) => {
    const outcomes = outcomesOf(`unless: ${matcher}, with: () => 'rescued'`, thrown);
    expect(outcomes).toEqual(expect.arrayContaining(['RangeError', 'the error']));
    expect(outcomes).not.toContain('rescued');
  });

  // To read a plain `message` fails only at rare depths, so this one is a getter that needs more stack.
  test('an overflow in handling an overflow is one failure at every depth', () => {
    const options = "when: () => { throw overflow; }, with: () => 'rescued'";
    expect(outcomesOf(options, 'new Overflow()')).toEqual(['RangeError', 'the error']);
  });
});
