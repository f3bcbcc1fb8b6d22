// Two quick runs of test/types, against the source. test/package runs it in every way, when packed.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished, test } from 'vitest';
import { bin, root, writeFiles } from './package/commands.js';
import { expectTypes } from './package/type-check.js';

test.for([
  ['standard', true],
  ['legacy', false],
])(
  'types are inferred exactly, and mistakes are named, under %s decorators',
  ([dialect, isStrictest]) => {
    const folder = mkdtempSync(join(tmpdir(), 'types-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    writeFiles(folder, {
      'package.json': { type: 'module' },
    });
    const paths = {
      rescata: [join(root, 'src/index.ts')],
      'rescata/*': [join(root, 'src/*.ts')],
      'expect-type': [join(root, 'node_modules/expect-type/dist/index.d.ts')],
      rxjs: [join(root, 'node_modules/rxjs/dist/types/index.d.ts')],
    };
    const settings = {
      paths,
      types: [],
      declaration: false,
      exactOptionalPropertyTypes: isStrictest,
    };
    expectTypes(folder, bin('tsc'), dialect, { settings });
  },
);
