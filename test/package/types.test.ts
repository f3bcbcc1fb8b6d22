import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { METHODS, projectOf } from '../bench/services.js';
import { attempt, bin, run, writeFiles } from './commands.js';
import { dialects, expectTypes } from './type-check.js';

test.for(dialects)(
  'types are inferred exactly, and mistakes are named, under %s decorators',
  (dialect) => {
    expectTypes(join(inject('project'), `types-${dialect}`), bin('tsc'), dialect);
  },
);

test.for(dialects)('`rescata/strict` checks every fallback, under %s decorators', (dialect) => {
  expectTypes(join(inject('project'), `strict-${dialect}`), bin('tsc'), dialect, {
    withSwitch: true,
  });
});

test.for(['mts', 'cts'])(
  'one import of `rescata/strict` in a .%s file reaches every file',
  (extension) => {
    const use = `import { Retry } from 'rescata'; @Retry() export class Service {}`;
    const folder = writeFiles(join(inject('project'), `switch-${extension}`), {
      [`switch.${extension}`]: "import 'rescata/strict';",
      'imports.mts': use,
      'requires.cts': use,
      'tsconfig.json': { compilerOptions: { target: 'ES2022', module: 'NodeNext', types: [] } },
    });
    expect(attempt(folder, bin('tsc')).stdout.match(/^\w+(?=.*name the methods)/gm)).toEqual([
      'imports',
      'requires',
    ]);
    expect(run(folder, 'node', `switch.${extension.replace('t', 'j')}`)).toBe('');
  },
);

test.for(dialects)(
  'a project without `strict` gets the same types, under %s decorators',
  (dialect) => {
    expectTypes(join(inject('project'), `loose-${dialect}`), bin('tsc'), dialect, {
      strict: false,
    });
  },
);

test.for([
  ['standard', 445],
  ['legacy', 484],
])(
  'under %s decorators two rules cost at most %i instantiations, and a quarter more with the switch',
  ([dialect, limit]) => {
    const [without, withSwitch] = [undefined, 'rescata/strict'].map((entry) => {
      const files = projectOf('plain', dialect, 'rescata', entry);
      const folder = writeFiles(join(inject('project'), `cost-${dialect}`), files);
      return (
        /Instantiations: +(\d+)/.exec(run(folder, bin('tsc'), '--extendedDiagnostics'))[1] / METHODS
      );
    });
    expect(without).toBeLessThanOrEqual(limit);
    expect(withSwitch).toBeLessThanOrEqual(without * 1.25);
  },
);
