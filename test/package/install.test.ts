import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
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

test('it installs beside rxjs 6, as no optional peer limits the version', () => {
  const folder = install(join(inject('scratch'), 'beside-rxjs-6'), 'rxjs@6', inject('tarball'));
  expectRescues(folder);
  const manifest = JSON.parse(readFileSync(join(folder, 'node_modules/rescata/package.json')));
  for (const [name, range] of Object.entries(manifest.peerDependencies)) {
    expect([range, manifest.peerDependenciesMeta[name]], name).toEqual(['*', { optional: true }]);
  }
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
      cjs.subscribe(['rescued', 'escaped'], ({ type }) => log.push(type));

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

test("in a user's bundle, whatever its name, a translated error loses only our frames", () => {
  const contents = `
    import { guard, Rescue } from 'rescata';
    const inner = guard(() => { throw new Error(); }, Rescue({ as: RangeError }));
    const outer = guard(function caller() { inner(); }, Rescue({ in: URIError, with() {} }));
    Error.stackTraceLimit = 50;
    (function main() { try { outer(); } catch (error) { console.log(error.stack); } })();`;
  for (const minifyWhitespace of [false, true]) {
    const outfile = join(project, 'with-rescata.cjs');
    const stdin = { contents, resolveDir: project };
    buildSync({ stdin, bundle: true, format: 'cjs', minifyWhitespace, outfile });
    const frames = run(project, 'node', outfile).match(/\S+(?= \(.*with-rescata)/g);
    expect(frames).toEqual(['caller', 'main', 'Object.<anonymous>']);
  }
});

test('InvalidRuleError is one class under import and under require', () => {
  writeFiles(project, {
    'refusal.mjs': `
      import { createRequire } from 'node:module';
      import { InvalidRuleError } from 'rescata';
      const cjs = createRequire(import.meta.url)('rescata');
      try { cjs.Retry({ attempts: 0 }); }
      catch (error) { console.log(error instanceof InvalidRuleError, cjs.InvalidRuleError === InvalidRuleError); }`,
  });
  expect(run(project, 'node', 'refusal.mjs')).toBe('true true\n');
});

test('two builds with different layouts each work, and do not mix', () => {
  const build = readFileSync(join(project, 'node_modules/rescata/dist/rescata.js'), 'utf8');
  // Another layout: its number is raised, and a private field has a new name.
  const later = build
    .replace(/var LAYOUT = \d+/, '$&0')
    .replaceAll('ruleLists', 'declared')
    .replaceAll('openFrames', 'depth')
    .replace('./earlier-polyfill.js', './node_modules/rescata/dist/earlier-polyfill.js');
  expect(['ruleLists', 'openFrames'].filter((name) => build.includes(name))).toHaveLength(2);
  writeFiles(project, {
    'later.mjs': later,
    'layouts.mjs': `
      import * as one from 'rescata';
      import * as other from './later.mjs';
      const events = [];
      for (const [own, foreign] of [[one, other], [other, one]]) {
        own.subscribe(['retried', 'rescued', 'escaped'], ({ type }) => events.push(type));
        class Parent { inner() { throw new Error(); } }
        class Child extends Parent { async outer() { await null; return [this.inner()]; } }
        own.applyRules(Parent, own.Rescue({ outermost: true, with: (error, call) => call.name }));
        own.applyRules(Child, own.Retry({ only: 'outer', attempts: 2 }));
        console.log(await new Child().outer(), ...events.splice(0));
        try { foreign.applyRules(class Mixed extends Child {}, foreign.Retry()); }
        catch (error) { console.log(error.message); }
      }`,
  });
  const lines = [
    'outer retried escaped rescued',
    'Mixed: this class, a parent or a subclass has class rules from another release of rescata: make them all use the same release',
  ];
  expect(run(project, 'node', 'layouts.mjs').trim().split('\n')).toEqual([...lines, ...lines]);
});

test('`limitRetries` in a Vitest set-up file takes out the waits, under timers faked before it loaded', () => {
  const folder = writeFiles(join(project, 'limits'), {
    'vitest.config.js': "export default { test: { setupFiles: ['set-up.js'] } };",
    'set-up.js': `
      import { vi } from 'vitest';
      vi.useFakeTimers();
      (await import('rescata')).limitRetries({ delay: 0 });`,
    'wait.test.js': `
      import { guard, Retry } from 'rescata';
      import { expect, test, vi } from 'vitest';
      test('does not wait', async () => {
        const load = vi.fn().mockRejectedValue(new Error('offline'));
        await expect(guard(load, Retry({ delay: 3_600_000 }))()).rejects.toThrow('offline');
        expect(load).toHaveBeenCalledTimes(3);
      });`,
  });
  expect(run(folder, bin('vitest'), 'run')).toContain('1 passed');
});

test("`limitRetries` takes out the waits under node:test's mock timers, and lets the process end", () => {
  writeFiles(project, {
    'mocked.test.mjs': `
      import assert from 'node:assert';
      import { mock, test } from 'node:test';
      mock.timers.enable();
      const { guard, limitRetries, Retry } = await import('rescata');
      limitRetries({ delay: 0 });
      test('does not wait', async () => {
        const load = mock.fn(async () => { throw new Error('offline'); });
        await assert.rejects(guard(load, Retry({ delay: 3_600_000 }))(), /offline/);
        assert.equal(load.mock.callCount(), 3);
      });`,
  });
  expect(run(project, 'node', '--test', 'mocked.test.mjs')).toMatch(/pass 1\b/);
});

test('`rescata/http` and `matches` work under import and under require, with its types', () => {
  const use = `
    import { guard, InvalidRuleError, matches, Rescue, Retry } from 'rescata';
    import * as http from 'rescata/http';
    const load = guard(
      async (): Promise<string> => { throw { status: 503, headers: { 'retry-after': '0.001' } }; },
      Retry({ in: http.transient, delay: http.retryAfter(), report: (_error, _call, { delay }) => console.log(delay) }),
      Rescue({ in: [http.networkError, http.transient], with: () => 'rescued' }),
    );
    // @ts-expect-error
    try { http.retryAfter({ max: '1' }); } catch (error) { console.log(error instanceof InvalidRuleError); }
    const answers: boolean[] = [503, 404].map((status) => matches({ status }, http.transient));
    console.log(...answers);
    // @ts-expect-error
    try { matches(new Error(), 'ENOENT'); } catch (error) { console.log(error instanceof InvalidRuleError); }
    void load().then(() => console.log(Object.keys(http).filter((name) => name !== 'default').join()));`;
  const folder = writeFiles(join(project, 'http'), {
    'use.mts': use,
    'use.cts': use,
    'tsconfig.json': {
      compilerOptions: { target: 'ES2022', module: 'NodeNext', strict: true, types: [] },
    },
  });
  run(folder, bin('tsc'));
  for (const file of ['use.mjs', 'use.cjs']) {
    expect(run(folder, 'node', file)).toBe(
      'true\ntrue false\ntrue\n1\n1\nundefined\nnetworkError,retryAfter,transient,wholeStream\n',
    );
  }
});
