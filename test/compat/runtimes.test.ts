import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { chromium } from 'playwright-core';
import { describe, expect, onTestFinished, test } from 'vitest';
import { serve } from '../node/loopback.js';
import { run, writeFiles } from '../package/commands.js';
import { dialects } from '../package/type-check.js';
import { compilers } from './compilers.js';
import { node24 } from './node-24.js';
import { modules, output } from './setup.js';
import { expectPassed, writeSuite } from './suite.js';

describe.for(dialects)('%s decorators', (dialect) => {
  test('the behaviour suite passes on Node 24', () => {
    expectPassed(run(writeSuite('node', dialect, compilers.tsc), node24(), 'main.js'));
  });

  test.for(['tsc', 'itself'])('the behaviour suite passes on Bun, compiled by %s', (compiler) => {
    const folder = writeSuite(`bun-${compiler}`, dialect, compilers[compiler]);
    expectPassed(run(folder, join(modules, '.bin/bun'), '--no-install', 'main.js'));
  });

  test.for(['tsc', 'itself'])('the behaviour suite passes on Deno, compiled by %s', (compiler) => {
    const folder = writeSuite(`deno-${compiler}`, dialect, compilers[compiler]);
    writeFiles(folder, { 'deno.json': readFileSync(join(folder, 'tsconfig.json'), 'utf8') });
    expectPassed(
      run(
        folder,
        join(modules, '.bin/deno'),
        'run',
        '--no-remote',
        '--no-lock',
        '--node-modules-dir=manual',
        'main.js',
      ),
    );
  });

  test('the behaviour suite passes in Chromium, on a page that forbids eval', async () => {
    // The suite is served module by module: a bundler would rename the functions it asserts on.
    const libraries = ['chai', 'rescata', 'tslib'];
    const folder = writeSuite('chromium', dialect, (source) =>
      compilers.tsc(source, dialect).replace(/from .(chai|rescata|tslib)./g, "from './$1.js'"),
    );
    for (const name of libraries) {
      const stdin = { contents: `export * from '${name}'`, resolveDir: folder };
      buildSync({ stdin, bundle: true, format: 'esm', outfile: join(folder, `${name}.js`) });
    }
    writeFiles(folder, {
      'index.html':
        '<link rel="icon" href="eval.js"><script src="eval.js"></script><script type="module" src="main.js"></script>',
      'eval.js': "try { eval('1'); } catch (error) { document.title = error.name; }",
    });
    const url = await serve((request, response) => {
      const type = request.url.endsWith('.html') ? 'text/html' : 'text/javascript';
      response.writeHead(200, {
        'content-type': type,
        'content-security-policy': "script-src 'self'",
      });
      response.end(readFileSync(join(folder, request.url)));
    });
    const browser = await chromium.launch({
      executablePath: process.env.CHROMIUM ?? run(output, 'which', 'chromium').trim(),
      args: [
        '--disable-background-networking',
        '--disable-component-update',
        '--disable-sync',
        '--disable-quic',
        '--no-first-run',
      ],
    });
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const errors = [];
    page.on('pageerror', (error) => errors.push(error));
    const [printed] = await Promise.all([
      page.waitForEvent('console', (message) => message.type() === 'log'),
      page.goto(`${url}/index.html`),
    ]);
    expectPassed(printed.text());
    expect([await page.title(), errors]).toEqual(['EvalError', []]);
  });
});
