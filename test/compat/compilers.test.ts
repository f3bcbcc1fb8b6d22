import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { run } from '../package/commands.js';
import { setUpFile } from '../package/examples.js';
import { dialects, expectTypes } from '../package/type-check.js';
import { compilers } from './compilers.js';
import { node24 } from './node-24.js';
import { output } from './setup.js';
import { expectPassed, writeSuite } from './suite.js';
import { typescripts } from './typescripts.js';

describe.for(dialects)('%s decorators', (dialect) => {
  test.for(Object.keys(compilers))(
    'the behaviour suite passes under %s, with and without Symbol.metadata',
    (name) => {
      const folder = writeSuite(name, dialect, compilers[name]);
      expectPassed(run(folder, process.execPath, 'main.js'));
      expectPassed(run(folder, process.execPath, '--require', './metadata.cjs', 'main.js'));
    },
  );

  test('the behaviour suite passes under Babel 8', () => {
    const folder = writeSuite('babel-8', dialect, (source) => source);
    const files = readdirSync(folder).filter((file) => /(test|probes|iterating)\.js$/.test(file));
    const compile = fileURLToPath(new URL('babel-8/compile.js', import.meta.url));
    run(folder, node24(), compile, setUpFile(`babel.config.json (${dialect})`), ...files);
    expectPassed(run(folder, node24(), 'main.js'));
  });

  test.for(typescripts)('the type tests pass under TypeScript %s', ([version, compiler]) => {
    expect(run(output, process.execPath, compiler, '--version')).toContain(`Version ${version}.`);
    const folder = join(output, `typescript-${version}-${dialect}`);
    expectTypes(folder, compiler, dialect);
  });
});
