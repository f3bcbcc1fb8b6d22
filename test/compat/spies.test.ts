// The spies of each test tool, in the tool's own runner, on each kind of member of a view.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { root, run, writeFiles } from '../package/commands.js';
import { node24 } from './node-24.js';
import { modules, output } from './setup.js';

const grid = fileURLToPath(new URL('fixtures/spy-grid.cjs', import.meta.url));

const vitestIn = (folder, node = () => process.execPath) => ({
  command: () => [node(), join(folder, 'vitest.mjs'), 'run', '--globals'],
  spy: 'const spy = vi.spyOn(object, name); return () => spy.mockRestore();',
});

const inNodeTest = (node, spy) => ({
  command: () => [node(), '--test', 'grid.test.cjs'],
  imports: "const { mock, test } = require('node:test');",
  spy,
});

const BY_NODE = 'const spy = mock.method(object, name); return () => spy.mock.restore();';

const tools = {
  'Vitest 3': vitestIn(join(modules, 'vitest-3')),
  'Vitest 4': vitestIn(join(root, 'node_modules/vitest')),
  'Vitest 5': vitestIn(join(modules, 'vitest-5'), node24),
  Jest: {
    command: () => [process.execPath, join(modules, 'jest/bin/jest.js')],
    spy: 'const spy = jest.spyOn(object, name); return () => spy.mockRestore();',
  },
  Sinon: inNodeTest(
    () => process.execPath,
    "const spy = require('sinon').spy(object, name); return () => spy.restore();",
  ),
  'node:test': inNodeTest(() => process.execPath, BY_NODE),
  'node:test on Node 24': inNodeTest(node24, BY_NODE),
};

function cellsUnder(tool) {
  const { command, imports = '', spy } = tools[tool];
  const folder = writeFiles(join(output, `spies-${tool.replace(/\W/g, '-')}`), {
    'package.json': { jest: { transform: {} } },
    'vitest.config.mjs': 'export default {};',
    'grid.test.cjs': `${imports}
      test('the grid', async () => {
        const cells = await require(${JSON.stringify(grid)})(require('rescata'), (object, name) => { ${spy} });
        require('node:fs').writeFileSync('cells.json', JSON.stringify(cells));
      });`,
  });
  run(folder, ...command());
  return JSON.parse(readFileSync(join(folder, 'cells.json'), 'utf8'));
}

/** What a call comes to without any spy, except where the testing page names a limit. */
function expectedOf(tool, cell) {
  const isGenerator = cell.includes('generator');
  if (tool === 'Sinon' && /own|field|2 spies/.test(cell)) return 'refused';
  const hidesGenerator = isGenerator && (tool === 'Jest' || tool === 'Sinon');
  return `${isGenerator ? 1 : 3} attempts, ${hidesGenerator ? 2 : 1} ensured, RangeError`;
}

test.for(Object.keys(tools))("under the spies of %s, a view's rules act once", (tool) => {
  const cells = cellsUnder(tool);
  const expected = Object.keys(cells).map((cell) => [cell, expectedOf(tool, cell)]);
  expect(expected).toHaveLength(36);
  expect(cells).toEqual(Object.fromEntries(expected));
});
