// What the manual says of settings and of the labels of events.
import { transformSync } from 'esbuild';
import { guard, InvalidRuleError, Rescue, Retry } from 'rescata';
import { expect, test } from 'vitest';
import { fail, heard, rescued } from '../behaviour/probes.js';
import { load } from './load-example.js';

test("a '3' for the attempts fails only at the first failure, and skips the fallback", () => {
  const run = guard((work) => work(), Retry({ attempts: () => '3' }), Rescue(rescued));
  expect(run(() => 'loaded')).toBe('loaded');
  expect(() => run(fail)).toThrow(InvalidRuleError);
});

test('a minifier mangles `method` unless it keeps names', async () => {
  const source = `import { guard, Rescue } from 'rescata';
    class Users { find() { throw new Error(); } }
    export const find = () => guard(new Users(), Rescue(() => null)).find();`;
  async function labelWith(keepNames) {
    const { find } = await load(
      transformSync(source, { minify: true, format: 'esm', keepNames }).code,
    );
    return (await heard('rescued', find))[0].method;
  }
  expect([await labelWith(false), await labelWith(true)]).toEqual([
    expect.stringMatching(/^.\.find$/),
    'Users.find',
  ]);
});
