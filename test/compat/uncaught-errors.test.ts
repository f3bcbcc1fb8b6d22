import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { attempt } from '../package/commands.js';
import { node24 } from './node-24.js';

const fixtures = fileURLToPath(new URL('fixtures', import.meta.url));

test('on Node 24, an uncaught SuppressedError shows both of its errors', () => {
  const program = `
    import { Ensure, guard } from 'rescata';
    function work() { throw new Error('first'); }
    function close() { throw new Error('second'); }
    guard(work, Ensure(close))();`;
  const { stderr } = attempt(fixtures, node24(), '--input-type=module', '--eval', program);
  expect(stderr).toContain('SuppressedError: second (while handling: first)');
  expect(stderr).toMatch(/Error: second\s+at close/);
  expect(stderr).toMatch(/Error: first\s+at work/);
});
