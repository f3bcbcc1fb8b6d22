import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { serve } from '../node/loopback.js';
import { run, runAside, writeFiles } from '../package/commands.js';
import { compilers } from './compilers.js';
import { modules, output } from './setup.js';

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8');

const builds = {
  tsc(folder, source) {
    const compilerOptions = {
      strict: true,
      target: 'ES2022',
      module: 'NodeNext',
      skipLibCheck: true,
      types: ['node'],
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
    };
    writeFiles(folder, { 'nest.ts': source, 'tsconfig.json': { compilerOptions } });
    run(folder, process.execPath, join(modules, 'typescript/bin/tsc'));
  },
  swc: (folder, source) => writeFiles(folder, { 'nest.js': compilers.swc(source, 'legacy') }),
};

test.for(Object.keys(builds))(
  'a NestJS application built by %s differs only where a rule applies',
  (compiler) => {
    const folder = join(output, `nest-${compiler}`);
    builds[compiler](folder, fixture('nest.ts'));
    const [covered, plain] = ['with', 'without'].map((mode) =>
      JSON.parse(run(folder, process.execPath, 'nest.js', mode)),
    );
    const statuses = (answers) => answers.map(([status]) => status);

    expect(covered.answers).toEqual(plain.answers);
    expect(statuses(covered.answers)).toEqual([200, 400, 403, 200, 403, 202]);
    expect(covered.answers[0]).toEqual([200, 'yes', { id: 7, type: 'number', greeting: 'hello' }]);
    expect(covered.document).toEqual(plain.document);
    expect(Object.keys(covered.document.paths)).toEqual([
      '/users/one/{id}',
      '/users',
      '/users/ping',
    ]);

    expect([statuses(plain.failures), statuses(covered.failures)]).toEqual([
      [500, 500],
      [404, 202],
    ]);
    expect(covered.log).toEqual([
      'find',
      'ping',
      'create',
      'find',
      'rescued above',
      'rescued below',
      'create',
    ]);
  },
);

test('rules follow the Observables of HttpService, an interceptor and @Sse', async () => {
  const statuses = { '/recovering': [503, 503, 200], '/missing': [404] };
  const upstream = await serve((request, response) => {
    response.writeHead(statuses[request.url].shift()).end('ten');
  });
  const cwd = join(output, 'nest-observables');
  builds.tsc(cwd, fixture('nest-observables.ts'));
  const { stdout } = await runAside(cwd, process.execPath, 'nest.js', upstream);

  expect(JSON.parse(stdout)).toEqual({
    answers: [
      [200, 'ten'],
      [200, 'no price'],
      [404, expect.stringContaining('no such shelf')],
    ],
    events: expect.stringMatching(/tick 0[^]*tick 1/),
    log: [
      'recovering returned after 3',
      'missing returned after 1',
      'ticks torn down',
      'ticks returned',
    ],
  });
});

test("a microservice's error is a plain object, which the recipe's shape matches", () => {
  const folder = join(output, 'nest-rpc');
  builds.tsc(folder, fixture('nest-rpc.ts'));
  expect(run(folder, process.execPath, 'nest.js')).toBe('by shape\n');
});
