import { join } from 'node:path';
import { inject, test } from 'vitest';
import { bin } from './commands.js';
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
    expectTypes(join(inject('project'), `loose-${dialect}`), bin('tsc'), dialect, false);
  },
);
