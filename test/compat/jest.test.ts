import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { run, writeFiles } from '../package/commands.js';
import { modules, output } from './setup.js';

const fixtures = fileURLToPath(new URL('fixtures', import.meta.url));

test("the tests in Jest's sandbox pass", () => {
  const config = JSON.stringify({ rootDir: fixtures, testRegex: 'sandbox\\.cjs$', transform: {} });
  const report = JSON.parse(
    run(
      fixtures,
      process.execPath,
      join(modules, 'jest/bin/jest.js'),
      '--no-watchman',
      '--json',
      '--config',
      config,
    ),
  );
  expect([report.numPassedTests, report.numFailedTests]).toEqual([7, 0]);
});

test.for([
  ['real timers', {}],
  ['fake timers', { fakeTimers: { enableGlobally: true } }],
  ['legacy fake timers', { fakeTimers: { enableGlobally: true, legacyFakeTimers: true } }],
  ["jsdom's timers", { testEnvironment: 'jsdom' }],
  ["fakes for jsdom's timers", { testEnvironment: 'jsdom', fakeTimers: { enableGlobally: true } }],
])('`limitRetries` in a Jest set-up file takes out the waits, under %s', ([, settings]) => {
  const folder = writeFiles(join(output, 'jest'), {
    'package.json': { jest: { setupFiles: ['./set-up.js'], transform: {}, ...settings } },
    'set-up.js': "require('rescata').limitRetries({ delay: 0 });",
    'wait.test.js': `
      const { guard, Retry } = require('rescata');
      test.each([false, true])('does not wait (with a spy on setTimeout: %s)', async (isSpied) => {
        if (isSpied) jest.spyOn(globalThis, 'setTimeout');
        const earlierTimer = jest.fn();
        setTimeout(earlierTimer);
        const load = jest.fn().mockRejectedValue(new Error('offline'));
        await expect(guard(load, Retry({ delay: 3_600_000 }))()).rejects.toThrow('offline');
        expect(load).toHaveBeenCalledTimes(3);
        expect(earlierTimer).toHaveBeenCalledTimes(${settings.fakeTimers ? 0 : 1});
      });`,
  });
  const jest = join(modules, 'jest/bin/jest.js');
  const report = JSON.parse(run(folder, process.execPath, jest, '--no-watchman', '--json'));
  expect([report.numPassedTests, report.numFailedTests]).toEqual([2, 0]);
});
