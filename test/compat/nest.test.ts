import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run, writeFiles } from '../package/commands.js';
import { compilers } from './compilers.js';
import { modules, output } from './setup.js';

const source = readFileSync(new URL('fixtures/nest.ts', import.meta.url), 'utf8');

const builds = {
  tsc(folder) {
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
  swc: (folder) => writeFiles(folder, { 'nest.js': compilers.swc(source, 'legacy') }),
};

test.for(Object.keys(builds))(
  'a NestJS application built by %s differs only where a rule applies',
  (compiler) => {
    const folder = join(output, `nest-${compiler}`);
    builds[compiler](folder);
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
