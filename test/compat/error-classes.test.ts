// Real packages' error classes, which are generic, as matchers.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { attempt, writeFiles } from '../package/commands.js';
import { dialects } from '../package/type-check.js';
import { modules, output } from './setup.js';

const source = `
  import Anthropic from '@anthropic-ai/sdk';
  import { AxiosError } from 'axios';
  import { HTTPError } from 'ky';
  import OpenAI from 'openai';
  import { causedBy, lazy, matches, Report, Rescue, Retry } from 'rescata';
  import { transient } from 'rescata/http';

  export class Service {
    @Retry({ in: [transient, AxiosError] })
    @Report({ unless: [OpenAI.APIError], with: () => {} })
    @Rescue({ in: [AxiosError, OpenAI.APIError], with: (error) => error.status })
    @Rescue({ in: [lazy(() => Anthropic.APIError), HTTPError], with: () => 0 })
    @Rescue({ in: causedBy([HTTPError]), with: (error) => error.response.status })
    async status(): Promise<number | undefined> {
      return 200;
    }
  }

  export const isOfSdk = (error: unknown) => matches(error, [OpenAI.APIError, Anthropic.APIError]);
`;

const compilers = ['typescript-5.4', 'typescript', 'typescript-7'];

test.for(compilers.flatMap((name) => dialects.map((dialect) => [name, dialect])))(
  'they compile under %s, with %s decorators',
  ([name, dialect]) => {
    const compilerOptions = {
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      target: 'ES2022',
      module: 'NodeNext',
      types: ['rescata/strict'],
      experimentalDecorators: dialect === 'legacy',
    };
    const files = { 'main.ts': source, 'tsconfig.json': { compilerOptions } };
    const folder = writeFiles(join(output, 'error-classes'), files);
    const { status, stdout } = attempt(folder, process.execPath, join(modules, name, 'bin/tsc'));
    expect([stdout, status]).toEqual(['', 0]);
  },
);
