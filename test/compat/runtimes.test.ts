import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { buildSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { serve } from '../node/loopback.js';
import { run, writeFiles } from '../package/commands.js';
import { dialects } from '../package/type-check.js';
import { bun, deno } from './bun-and-deno.js';
import { chromiumPage } from './chromium.js';
import { compilers } from './compilers.js';
import { openInFirefox } from './firefox.js';
import { node24 } from './node-24.js';
import { output } from './setup.js';
import { expectPassed, writeSuite } from './suite.js';

/** Serves a page that runs the suite, and posts what it prints. */
async function serveSuite(browser, dialect) {
  // The suite is served module by module: a bundler would rename the functions it asserts on.
  const libraries = ['chai', 'rescata', 'tslib'];
  const folder = writeSuite(browser, dialect, (source) =>
    compilers.tsc(source, dialect).replace(/from .(chai|rescata|tslib)./g, "from './$1.js'"),
  );
  for (const name of libraries) {
    const stdin = { contents: `export * from '${name}'`, resolveDir: folder };
    buildSync({ stdin, bundle: true, format: 'esm', outfile: join(folder, `${name}.js`) });
  }
  writeFiles(folder, {
    'index.html':
      '<link rel="icon" href="page.js"><script src="page.js"></script><script type="module" src="main.js"></script>',
    'page.js': `
      try { eval('1'); } catch (error) { document.title = error.name; }
      console.log = (body) => fetch('/printed', { method: 'POST', body });
      onerror = (message) => console.log(JSON.stringify({ failures: [message] }));`,
  });
  let post;
  const posted = new Promise((resolve) => (post = resolve));
  const origin = await serve(async (request, response) => {
    if (request.url === '/printed') post(await text(request));
    const file = join(folder, request.url);
    if (!existsSync(file)) return response.writeHead(404).end();
    response.writeHead(200, {
      'content-type': file.endsWith('.html') ? 'text/html' : 'text/javascript',
      'content-security-policy': "script-src 'self'",
    });
    response.end(readFileSync(file));
  });
  return { url: `${origin}/index.html`, posted };
}

test("Node 24's own `using` and `await using` dispose of a view", () => {
  const folder = writeFiles(join(output, 'using'), {
    'main.js': `
      import { Ensure, guard } from 'rescata';
      class Resource {
        #name;
        constructor(name) { this.#name = name; }
        [Symbol.dispose]() { console.log('closed', this.#name); }
        async [Symbol.asyncDispose]() { console.log('closed', await this.#name); }
      }
      const rule = Ensure(() => console.log('ensured'));
      { using view = guard(new Resource('sync'), rule); }
      { await using view = guard(new Resource('async'), rule); }
      { using view = guard(() => Object.assign(new Resource('result'), { then() {} }), rule)(); }`,
  });
  expect(run(folder, node24(), 'main.js')).toBe(
    'closed sync\nensured\nclosed async\nensured\nclosed result\n',
  );
});

describe.for(dialects)('%s decorators', (dialect) => {
  test('the behaviour suite passes on Node 24', () => {
    expectPassed(run(writeSuite('node', dialect, compilers.tsc), node24(), 'main.js'));
  });

  test.for(['tsc', 'itself'])('the behaviour suite passes on Bun, compiled by %s', (compiler) => {
    const folder = writeSuite(`bun-${compiler}`, dialect, compilers[compiler]);
    expectPassed(run(folder, ...bun()));
  });

  test.for(['tsc', 'itself'])('the behaviour suite passes on Deno, compiled by %s', (compiler) => {
    const folder = writeSuite(`deno-${compiler}`, dialect, compilers[compiler]);
    writeFiles(folder, { 'deno.json': readFileSync(join(folder, 'tsconfig.json'), 'utf8') });
    expectPassed(run(folder, ...deno()));
  });

  test('the behaviour suite passes in Firefox, on a page that forbids eval', async () => {
    const { url, posted } = await serveSuite('firefox', dialect);
    await openInFirefox(url);
    expectPassed(await posted);
  });

  test('the behaviour suite passes in Chromium, on a page that forbids eval', async () => {
    const { url, posted } = await serveSuite('chromium', dialect);
    const page = await chromiumPage();
    const errors = [];
    page.on('pageerror', (error) => errors.push(error));
    await page.goto(url);
    expectPassed(await posted);
    expect([await page.title(), errors]).toEqual(['EvalError', []]);
  });
});
