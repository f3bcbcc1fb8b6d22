import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { METHODS, projectOf } from '../bench/services.js';
import { bin, run, writeFiles } from './commands.js';
import { dialects, expectTypes } from './type-check.js';

test.for(dialects)(
  'types are inferred exactly, and mistakes are named, under %s decorators',
  (dialect) => {
    expectTypes(join(inject('project'), `types-${dialect}`), bin('tsc'), dialect);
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
  ['standard', 519],
  ['legacy', 560],
])('under %s decorators two rules cost at most %i instantiations', ([dialect, limit]) => {
  const files = projectOf('plain', dialect, 'rescata');
  const folder = writeFiles(join(inject('project'), `cost-${dialect}`), files);
  const [, count] = /Instantiations: +(\d+)/.exec(run(folder, bin('tsc'), '--extendedDiagnostics'));
  expect(count / METHODS).toBeLessThanOrEqual(limit);
});
