// The packed lint plugin, over every example of the manual and beside real packages.
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ESLint } from 'eslint';
import rescata from 'rescata/eslint';
import tseslint from 'typescript-eslint';
import { expect, test } from 'vitest';
import { withImports } from '../package/check-examples.js';
import { root, writeFiles } from '../package/commands.js';
import {
  blocksOf,
  examples,
  frameworkExamples,
  requestFile,
  TUTORIAL,
} from '../package/examples.js';
import { dialects } from '../package/type-check.js';
import { output } from './setup.js';

/** Lints some files, and expects a message on each line under a `// flagged:`, and on no other. */
async function expectFlagged(name, dialect, files) {
  const compilerOptions = {
    target: 'ES2022',
    module: 'NodeNext',
    strict: true,
    types: ['node'],
    experimentalDecorators: dialect === 'legacy',
  };
  const cwd = writeFiles(join(output, `lint-${name}-${dialect}`), {
    ...files,
    'tsconfig.json': { compilerOptions },
  });
  const languageOptions = {
    parser: tseslint.parser,
    parserOptions: { projectService: true, tsconfigRootDir: cwd },
  };
  const overrideConfig = [{ files: ['**/*.ts'], languageOptions }, rescata.configs.recommended];
  const results = await new ESLint({ cwd, overrideConfigFile: true, overrideConfig }).lintFiles(
    '*.ts',
  );
  expect(results).toHaveLength(Object.keys(files).length);

  const found = results.flatMap(({ filePath, messages }) =>
    messages.map(
      ({ line, ruleId, message }) => `${basename(filePath)}:${line} ${ruleId ?? message}`,
    ),
  );
  const marked = Object.entries(files).flatMap(([file, code]) =>
    code.split('\n').flatMap((line, index) => {
      const rule = /\/\/ flagged: (\S+)/.exec(line)?.[1];
      return rule ? [`${file}:${index + 2} rescata/${rule}`] : [];
    }),
  );
  expect(found.sort()).toEqual(marked.sort());
  return found;
}

const fileOf = ({ place }) => `${place.replace(/\W/g, '-')}.ts`;

test.for(dialects)(
  'under %s decorators, only the examples that are wrong on purpose are flagged',
  async (dialect) => {
    const tutorial = blocksOf(TUTORIAL).filter(({ language }) => language === 'ts');
    const blocks = [...examples, ...frameworkExamples, ...tutorial];
    const found = await expectFlagged('manual', dialect, {
      ...Object.fromEntries(blocks.map((block) => [fileOf(block), withImports(block.code)])),
      'request.ts': requestFile,
      'api.ts': tutorial.find(({ title }) => title === 'api.ts').code,
      'service.ts': readFileSync(join(root, 'docs/example/service.ts'), 'utf8'),
      'main.ts': readFileSync(join(root, 'docs/example/main.ts'), 'utf8'),
    });
    const rules = new Set(found.map((each) => each.split('/').at(-1)));
    expect([...rules].sort()).toEqual(Object.keys(rescata.rules).sort());
  },
);

test("it sees past NestJS's decorators, and knows SDKs' streams from their builders", async () => {
  const code = `
    import { HttpService } from '@nestjs/axios';
    import { applyDecorators, Controller, Get, ServiceUnavailableException, SetMetadata, UseGuards } from '@nestjs/common';
    import type { Model } from 'mongoose';
    import type OpenAI from 'openai';
    import { Rescue, Retry } from 'rescata';
    import { transient } from 'rescata/http';
    import { FollowObservables } from 'rescata/rxjs';
    import type Stripe from 'stripe';

    class Guard { @Retry() canActivate() { return true; } }
    const Roles = (...roles: string[]) => SetMetadata('roles', roles);
    const Following = (): MethodDecorator => applyDecorators(FollowObservables());
    declare const http: HttpService, openai: OpenAI, stripe: Stripe, users: Model<object>;
    const complete = () => openai.chat.completions.create({ model: '', messages: [], stream: true });

    @Controller()
    @Retry({ only: 'translated', in: transient })
    export class Rates {
      @Get(':id') @UseGuards(Guard) @Roles('admin') @Retry()
      // flagged: require-follow-observables
      forgotten() { return http.get('/'); }

      @Get() @Following() @Retry() byFactory() { return http.get('/'); }
      @applyDecorators(FollowObservables()) @Retry() composed() { return http.get('/'); }

      @Retry()
      // flagged: require-generator-method
      stream() { return openai.chat.completions.stream({ model: '', messages: [] }); }

      @Retry() opening() { return complete(); }
      @Retry() pages() { return openai.models.list(); }
      @Retry() customers() { return stripe.customers.list(); }
      @Retry() query() { return users.find(); }

      @Rescue(complete)
      async *answer() { yield* await complete(); }

      // Its status is a 503, so the class does retry it.
      @Rescue({ in: transient, as: ServiceUnavailableException })
      async translated() {}
    }`;
  expect(await expectFlagged('packages', 'legacy', { 'rates.ts': code })).toHaveLength(2);
});
