import '@angular/compiler';
import { createRequire } from 'node:module';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { HttpErrorResponse } from '@angular/common/http';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { guard, Rescue } from 'rescata';
import { attempt, root, run, writeFiles } from '../package/commands.js';
import { setUpFile } from '../package/examples.js';
import { modules, output } from './setup.js';

const fixtures = fileURLToPath(new URL('fixtures', import.meta.url));
const NEXT = join(modules, 'next/dist/bin/next');
const raise = (thrown) => {
  throw thrown;
};

test("Angular's HttpErrorResponse, which does not extend Error, is matched by instanceof", () => {
  const response = new HttpErrorResponse({ status: 404 });
  const run = guard(raise, Rescue({ in: HttpErrorResponse, with: (error) => error.status }));
  expect([response instanceof Error, run(response)]).toEqual([false, 404]);
  expect(() => run(new Error('other'))).toThrow('other');
});

test("zone.js's promise is followed at once, and the caller gets its kind back", () => {
  expect(JSON.parse(run(fixtures, process.execPath, 'zone.js'))).toEqual({
    isOfZone: true,
    log: ['ensured'],
    result: 'attempt 3',
  });
});

test("Next's edge build warns of no Node API, and `outermost` works in its runtime", async () => {
  const folder = writeFiles(join(output, 'next'), {
    'package.json': { private: true, type: 'module' },
    'jsconfig.json': {},
    'next.config.js': `export default { outputFileTracingRoot: ${JSON.stringify(join(modules, '..'))} };`,
    'pages/api/check.js': `
      import { applyRules, Rescue } from 'rescata';
      export const config = { runtime: 'edge' };
      class Service {
        async outer() { await null; return [this.inner()]; }
        inner() { throw new Error(); }
      }
      applyRules(Service, Rescue({ outermost: true, with: (error, call) => call.name }));
      export default async () => new Response(await new Service().outer());`,
    'serve.js': `
      import { createServer } from 'node:http';
      import next from 'next';
      const application = next({ quiet: true });
      await application.prepare();
      const server = createServer(application.getRequestHandler()).listen(0, '127.0.0.1', async () => {
        console.log(await (await fetch('http://127.0.0.1:' + server.address().port + '/api/check')).text());
        process.exit();
      });`,
  });
  for (const bundler of ['--turbopack', '--webpack']) {
    const { status, stdout, stderr } = attempt(folder, process.execPath, NEXT, 'build', bundler);
    expect(status, stderr).toBe(0);
    expect(stdout + stderr).not.toMatch(/Node\.js (API|module)/);
  }
  expect(run(folder, process.execPath, 'serve.js')).toMatch(/^outer$/m);
});

test("Next's Turbopack needs the set-up page's option, and without it a rule names that", () => {
  const build = (compilerOptions) => {
    const folder = writeFiles(join(output, 'next-decorators'), {
      'package.json': { private: true, type: 'module' },
      'tsconfig.json': { compilerOptions },
      'next.config.js': `export default ${JSON.stringify({
        outputFileTracingRoot: join(modules, '..'),
        typescript: { ignoreBuildErrors: true },
      })};`,
      'app/check/route.ts': `
        import { Rescue } from 'rescata';
        class Service { @Rescue(() => 'rescued') run(): string { throw new Error(); } }
        export const dynamic = 'force-static';
        export const GET = () => new Response(new Service().run());`,
    });
    return { folder, ...attempt(folder, process.execPath, NEXT, 'build', '--turbopack') };
  };
  expect(build({}).stderr).toMatch(/InvalidRuleError.*experimentalDecorators/);
  const { folder, status, stderr } = build(JSON.parse(setUpFile('Next.js')));
  expect(status, stderr).toBe(0);
  expect(readFileSync(join(folder, '.next/server/app/check.body'), 'utf8')).toBe('rescued');
});

test('the tests of Observables pass on rxjs 7.5', () => {
  expect(createRequire(import.meta.url)('rxjs-7.5/package.json').version).toMatch(/^7\.5\./);
  const folder = join(output, 'rxjs-7.5');
  const source = readFileSync(join(root, 'test/node/observables.test.ts'), 'utf8');
  buildSync({
    stdin: { contents: source, loader: 'ts', resolveDir: join(root, 'test/node') },
    alias: {
      rxjs: join(modules, 'rxjs-7.5'),
      'rescata/rxjs': join(modules, 'rescata/dist/rxjs.js'),
      rescata: join(modules, 'rescata/dist/rescata.js'),
    },
    external: ['vitest', 'chai', 'node:*'],
    bundle: true,
    format: 'esm',
    target: 'es2022',
    outfile: join(folder, 'observables.test.js'),
  });
  writeFiles(folder, { 'vitest.config.js': 'export default {};' });
  expect(run(folder, join(root, 'node_modules/.bin/vitest'), 'run')).toMatch(/Tests +\d\d passed/);
});
