import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { bin, install, root, run, snapshot, writeFiles } from './commands.js';

const project = inject('project');

function expectRescues(folder) {
  const use =
    "console.log(guard(JSON.parse, Rescue({ in: SyntaxError, with: () => 'rescued' }))('{'))";
  writeFiles(folder, {
    'use.mjs': `import { guard, Rescue } from 'rescata'; ${use}`,
    'use.cjs': `const { guard, Rescue } = require('rescata'); ${use}`,
  });
  expect(run(folder, 'node', 'use.mjs') + run(folder, 'node', 'use.cjs')).toBe(
    'rescued\nrescued\n',
  );
}

test('installed from the tarball, it rescues under import and under require', () => {
  expectRescues(project);
  expect(readdirSync(join(project, 'node_modules')).filter((name) => name[0] !== '.')).toEqual([
    'reflect-metadata',
    'rescata',
  ]);
});

test('installed from a git URL, it builds itself and rescues under import and under require', () => {
  const url = snapshot(join(inject('scratch'), 'repository'));
  expectRescues(install(join(inject('scratch'), 'from-git'), url));
});

test('publint and are-the-types-wrong find nothing', () => {
  expect(run(root, bin('publint'), 'run', '--strict', inject('tarball'))).toContain('All good!');
  expect(run(root, bin('attw'), '--no-definitely-typed', inject('tarball'))).toContain(
    'No problems found',
  );
});

test('the ESM and CJS builds loaded together act as one', () => {
  writeFiles(project, {
    'both.mjs': `
      import { createRequire } from 'node:module';
      import * as esm from 'rescata';
      const cjs = createRequire(import.meta.url)('rescata');
      const log = [];
      const reporter = () => log.push('reported');
      cjs.subscribe(({ type }) => log.push(type));

      class Parent extends cjs.Rescuable() { run() { throw new TypeError(); } }
      const descriptor = Object.getOwnPropertyDescriptor(Parent.prototype, 'run');
      for (const rule of [cjs.Report(reporter), esm.Ensure(() => log.push('ensured'))]) rule(Parent.prototype, 'run', descriptor);
      Object.defineProperty(Parent.prototype, 'run', descriptor);
      esm.applyRules(Parent, cjs.Rescue({ in: esm.causedBy(TypeError), with: () => 'result' }), esm.Report(reporter));
      class Child extends Parent { run() { return 'via ' + super.run(); } }
      console.log(esm.Rescue !== cjs.Rescue, new Child().run(), ...log);`,
  });
  expect(run(project, 'node', 'both.mjs')).toBe('true result reported ensured escaped rescued\n');
});

test("a translated error's stack holds no frame of either build, with or without source maps", () => {
  const use = `
    try { guard(function body() { throw new Error(); }, Rescue({ as: RangeError }))(); }
    catch (error) { console.log(error.stack); }`;
  writeFiles(project, {
    'stack.mjs': `import { guard, Rescue } from 'rescata'; ${use}`,
    'stack.cjs': `const { guard, Rescue } = require('rescata'); ${use}`,
  });
  for (const file of ['stack.mjs', 'stack.cjs']) {
    for (const flags of [[], ['--enable-source-maps']]) {
      const stack = run(project, 'node', ...flags, file);
      expect(stack.split('\n')[1]).toContain(file);
      expect(stack).not.toContain('rescata');
    }
  }
});
