import { Readable } from 'node:stream';
import { guard, InvalidRuleError, Rescue } from 'rescata';
import { describe, expect, test } from 'vitest';
import { generatorOf, readAll } from '../behaviour/iterating.js';
import { fail, heard, Other } from '../behaviour/probes.js';

const rescuedBy = (rescuer, kind = 'async') =>
  guard(
    generatorOf(kind, function* () {
      yield fail();
    }),
    Rescue(rescuer),
  )();

describe.for([
  ['a Node stream', (source) => source],
  ['a web stream', (source) => ReadableStream.from(source)],
  ['a promise of a stream', async (source) => source],
])('a rescuer that gives %s', ([, shape]) => {
  test('has its items yielded, and counts as ended only after them', async () => {
    const generator = rescuedBy(() => shape(Readable.from(['x', 'y'])));
    expect(await heard('rescued', () => generator.next())).toEqual([]);
    expect(await readAll(generator)).toEqual({ values: ['y'], returned: undefined });
  });

  test('has it closed by a break, and by an error that the caller throws in', async () => {
    for (const request of ['return', 'throw']) {
      const [source, error] = [Readable.from(['x', 'y', 'z']), new Other()];
      const generator = rescuedBy(() => shape(source));
      await generator.next();
      expect(
        await generator[request](error).then(
          ({ value }) => value,
          (thrown) => thrown,
        ),
      ).toBe(error);
      expect(source.destroyed).toBe(true);
    }
  });

  test("passes the stream's error on", async () => {
    const error = new Other();
    const source = new Readable({ read: () => source.destroy(error) });
    expect((await readAll(rescuedBy(() => shape(source)))).thrown).toBe(error);
  });
});

test('a sync generator cannot go on with a stream, and says so', () => {
  expect(() => rescuedBy(() => Readable.from(['x']), 'sync').next()).toThrow(InvalidRuleError);
});
