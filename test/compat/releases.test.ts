// This release beside earlier ones, which are built from the repository's history.
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { root, run, writeFiles } from '../package/commands.js';
import { output } from './setup.js';

const RELEASES = {
  0.2: 'fdf82b9',
  0.3: '6c07c36',
  0.4: '9064ca9',
  0.5: 'd170104',
  0.6: 'f779132',
  0.7: '38ceb6d',
  0.8: '5e3cd74',
};

/** A folder with these files, and that release as `earlier.js`. */
function besideRelease(release, files) {
  const folder = writeFiles(join(output, `release-${release}`), files);
  run(root, 'git', 'archive', '--output', join(folder, 'source.tar'), RELEASES[release], 'src');
  run(folder, 'tar', '--extract', '--file', 'source.tar');
  buildSync({
    entryPoints: [join(folder, 'src/index.ts')],
    outfile: join(folder, 'earlier.js'),
    bundle: true,
    format: 'esm',
    packages: 'external',
  });
  return folder;
}

const orders = [
  ['./earlier.js', 'rescata'],
  ['rescata', './earlier.js'],
];

test.for(Object.keys(RELEASES).flatMap((release) => orders.map((names) => [release, ...names])))(
  'beside %s, %s, then %s: each works, and `subscribe` hears both',
  ([release, ...names]) => {
    const folder = besideRelease(release, {
      'main.js': `
      const copies = [await import(process.argv[2]), await import(process.argv[3])];
      const heard = [];
      copies.forEach((copy, index) => copy.subscribe(({ type }) => heard.push(type + index)));
      for (const { applyRules, Rescue } of copies) {
        class Service { async outer() { await null; return [this.inner()]; } inner() { throw new Error(); } }
        applyRules(Service, Rescue({ outermost: true, with: (error, call) => call.name }));
        console.log(await new Service().outer(), ...heard.splice(0));
      }`,
    });
    expect(run(folder, process.execPath, 'main.js', ...names)).toBe(
      'outer rescued0 rescued1\n'.repeat(2),
    );
  },
);

test("0.3's listeners hear nothing new, and its rules tell no listener that names types", () => {
  const folder = besideRelease(0.3, {
    'main.js': `
      import * as earlier from './earlier.js';
      import * as current from 'rescata';
      earlier.subscribe((event) => console.log(event.type, ...Object.keys(event)));
      current.subscribe(['gaveUp', 'rescued'], ({ type, method }) => console.log(type, method));
      for (const { guard, Rescue, Retry } of [current, earlier]) {
        guard(JSON.parse, Retry({ attempts: 1 }), Rescue(() => null))('{');
      }`,
  });
  expect(run(folder, process.execPath, 'main.js').trim().split('\n')).toEqual([
    'gaveUp parse',
    'rescued parse',
    'rescued type error call',
    'rescued type error call',
  ]);
});

test.for(orders)(
  '%s and %s: one hierarchy may have class rules from 0.3 and from this release',
  (names) => {
    const folder = besideRelease(0.3, {
      'main.js': `
      const [one, other] = [await import(process.argv[2]), await import(process.argv[3])];
      class Parent { inner() { throw new Error(); } }
      class Child extends Parent { async outer() { await null; return [this.inner()]; } }
      one.applyRules(Parent, one.Rescue({ outermost: true, with: (error, call) => call.name + call.attempts }));
      other.applyRules(Child, other.Ensure({ only: 'outer', with: (self) => console.log('ensured') }));
      console.log(await new Child().outer(), new Parent().inner());`,
    });
    expect(run(folder, process.execPath, 'main.js', ...names)).toBe('ensured\nouter1 inner1\n');
  },
);

test.for([0.3, 0.4])(
  "in one hierarchy, a copy of %s runs this release's rule without its `report`",
  (release) => {
    const folder = besideRelease(release, {
      'main.js': `
      import * as earlier from './earlier.js';
      import * as current from 'rescata';
      class Parent { run() { console.log('attempt'); throw new Error(); } }
      current.applyRules(Parent, current.Retry({ attempts: 2, report: () => console.log('told') }));
      try { new Parent().run(); } catch {}
      class Child extends Parent { run() { super.run(); } }
      earlier.applyRules(Child, earlier.Ensure(() => {}));
      try { new Child().run(); } catch {}`,
    });
    expect(run(folder, process.execPath, 'main.js').trim().split('\n').join()).toBe(
      'attempt,told,attempt,told,attempt,attempt',
    );
  },
);

test.for(orders)('a cap from %s reaches a wait from %s, if the earlier is 0.5', (names) => {
  const folder = besideRelease(0.5, {
    'main.js': `
      const [capping, { guard, Rescue, Retry }] = [await import(process.argv[2]), await import(process.argv[3])];
      const report = () => setTimeout(() => capping.limitRetries({ attempts: 1 }));
      const load = guard(async () => JSON.parse('{'), Retry({ delay: 3_600_000, report }), Rescue(() => 'gave up'));
      console.log(await load());`,
  });
  expect(run(folder, process.execPath, 'main.js', ...names)).toBe('gave up\n');
});

test("a generator that a copy of 0.6 covers skips this release's class Retry, and its error goes on", () => {
  const folder = besideRelease(0.6, {
    'main.js': `
      import * as earlier from './earlier.js';
      import * as current from 'rescata';
      for (const first of [earlier, current]) {
        let attempts = 0;
        class Feed { *each() { if (++attempts === 1) throw new Error('failed'); yield 'value'; } }
        first.applyRules(Feed, first.Ensure(() => {}));
        current.applyRules(Feed, current.Retry({ only: 'each' }));
        try { console.log(...new Feed().each()); } catch (error) { console.log(error.message); }
      }`,
  });
  expect(run(folder, process.execPath, 'main.js')).toBe('failed\nvalue\n');
});

test.for(orders)(
  'a break closes a generator that %s covers inside a scope of %s, if the earlier is 0.7',
  (names) => {
    const folder = besideRelease(0.7, {
      'main.js': `
      let each = async function* () { yield* ['a', 'b']; };
      for (const name of process.argv.slice(2)) {
        const { Ensure, guard } = await import(name);
        each = guard(each, Ensure((_self, call) => console.log(name, call.outcome, call.closed)));
      }
      for await (const value of each()) break;`,
    });
    expect(
      run(folder, process.execPath, 'main.js', ...names)
        .trim()
        .split('\n'),
    ).toEqual(names.map((name) => `${name} returned ${name === 'rescata' || undefined}`));
  },
);
