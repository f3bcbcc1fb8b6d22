import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { run } from '../package/commands.js';

const fixtures = fileURLToPath(new URL('fixtures', import.meta.url));

test.for([
  ['reflect-metadata-0.1', 'rescata'],
  ['rescata', 'reflect-metadata-0.1'],
  ['reflect-metadata', 'rescata'],
  ['rescata', 'reflect-metadata'],
])("%s, then %s: everyone's metadata is kept", (names) => {
  expect(run(fixtures, process.execPath, 'metadata.cjs', ...names)).toBe(
    'rescued class Late,class Child,class Parent\n',
  );
});

test.for([
  ['@abraham/reflection', 'rescata'],
  ['rescata', '@abraham/reflection'],
])('%s, then %s: they get along, as ES modules and as CommonJS', (names) => {
  for (const loader of ['import', 'require']) {
    expect(JSON.parse(run(fixtures, process.execPath, 'abraham.cjs', loader, ...names))).toEqual({
      result: 'rescued',
      metadata: ['on the class', 'on the method', 'on the function'],
      scopes: ['method', 'class Child', 'class Parent'],
    });
  }
});
