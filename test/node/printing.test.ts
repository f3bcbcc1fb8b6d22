// What people see in a stack or a console.
import { Console } from 'node:console';
import { PassThrough } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { format, inspect } from 'node:util';
import { Ensure, guard, Report, Rescue, Retry } from 'rescata';
import { expect, test } from 'vitest';
import { Base, Other, raise, thrownBy } from '../behaviour/probes.js';

test('a sync call under class rules has one frame of ours in its stack', () => {
  @Retry({ in: Other })
  @Report(() => {})
  @Ensure(() => {})
  class Service {
    run() {
      throw new Base();
    }
  }
  const frames = thrownBy(() => new Service().run()).stack.split('\n');
  const source = fileURLToPath(new URL('../../src/', import.meta.url));
  expect(frames.filter((frame) => frame.includes(source))).toHaveLength(1);
});

test('a SuppressedError shows both errors in its stack, and with their stacks when printed', () => {
  const work = () => raise(new Base('first'));
  const close = () => raise(new Other('second'));
  const both = thrownBy(guard(work, Ensure(close)));
  expect(both.stack).toContain('second (while handling: first)');
  expect(inspect(both)).toMatch(/second\s+at .*close[^]*first\s+at .*work/);
});

test('printing or converting an object does not run its class-wide ensurer', () => {
  @Ensure('close')
  class File {
    isOpen = true;
    close() {
      this.isOpen = false;
    }
    toJSON() {
      return 1;
    }
    toString() {
      return 'text';
    }
    [inspect.custom]() {
      return 'inspected';
    }
  }
  const [file, output] = [new File(), new PassThrough()];
  new Console(output).log(file);
  expect([String(output.read()), String(file), JSON.stringify(file)]).toEqual([
    'inspected\n',
    'text',
    '1',
  ]);
  expect(file.isOpen).toBe(true);
});

test('a view prints as its object', () => {
  const object = new Map([[1, 2]]);
  expect(inspect(guard(object, Rescue(raise)))).toBe(inspect(object));
});

const callWith = (password) =>
  guard(
    () => raise(new Base()),
    Rescue((_error, call) => call),
  ).call({ key: 'dummy-key' }, password);

test('a printed call shows its name, and neither its receiver nor its arguments', () => {
  const printed = format('%o %O %j %s', ...Array(4).fill(callWith('dummy-password')));
  expect(printed).toContain('attempts: 1');
  expect(printed).not.toMatch(/dummy-(key|password)'/);
});

test("Vitest's diff, which writes to a clone, can show a call", () => {
  expect.extend({
    toDifferFrom(actual, expected) {
      return { pass: this.utils.printDiffOrStringify(actual, expected).includes('other') };
    },
  });
  expect(callWith('dummy')).toDifferFrom({ args: expect.any(Array), self: {}, name: 'other' });
  expect(callWith('dummy')).toMatchObject({ args: ['dummy'] });
});
