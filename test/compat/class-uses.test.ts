// A class that passes in development must not be refused in production.
import swc from '@swc/core';
import esbuild from 'esbuild';
import { describe, expect, test } from 'vitest';
import { NO_USES, USES } from '../node/uses.js';
import { dialects } from '../package/type-check.js';
import { compilers } from './compilers.js';
import { load } from './load-example.js';

const minifiers = {
  'no minifier': (code) => code,
  esbuild: (code) => esbuild.transformSync(code, { minify: true, format: 'esm' }).code,
  // SWC's own names for the imports would clash with those in tsc's static blocks.
  SWC: (code) =>
    swc.minifySync(code, { module: true, mangle: { reserved: ['Rescue', 'Retry'] } }).code,
};

const STATIC_USES = [
  'static run() { return Users.find(); }',
  'static run() { return this.find(); }',
];
const STATIC_NO_USES = ['static run(users) { return users.find(); }'];
const HANDLERS = [
  '@Rescue(function () { return this.find(); }) run() {}',
  '@Retry({ when() { return this.find(); } }) run() {}',
];

function defining(member) {
  const side = member.startsWith('static') ? 'static' : '';
  return `isRefused(() => {
    @Retry({ static: ${Boolean(side)} })
    class Users {\n${member}\n${side} find() {}\n}
    return Users;
  })`;
}

async function refusedAmong(members, build) {
  const { refusals } = await load(
    build(`import { InvalidRuleError, Rescue, Retry } from 'rescata';
      function isRefused(define) {
        try { return !define(); } catch (error) { if (error instanceof InvalidRuleError) return true; throw error; }
      }
      export const refusals = [${members.map(defining).join(',\n')}];`),
  );
  return members.filter((_member, index) => refusals[index]);
}

describe.for(Object.keys(compilers).flatMap((name) => dialects.map((each) => [name, each])))(
  'compiled by %s with %s decorators',
  ([name, dialect]) => {
    test.for(Object.keys(minifiers))(
      'and %s, only a class that uses its method is refused',
      async (minifier) => {
        const build = (source) => minifiers[minifier](compilers[name](source, dialect));
        expect(await refusedAmong([...NO_USES, ...STATIC_NO_USES, ...HANDLERS], build)).toEqual([]);
        // A minified class may show less, but not its plainest use.
        const uses = minifier === 'no minifier' ? [...USES, ...STATIC_USES] : [USES[0]];
        expect(await refusedAmong(uses, build)).toEqual(uses);
      },
    );
  },
);
