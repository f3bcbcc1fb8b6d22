// The types with real packages: their error classes, which are generic, and their results.
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { attempt, writeFiles } from '../package/commands.js';
import { dialects } from '../package/type-check.js';
import { output } from './setup.js';
import { typescripts } from './typescripts.js';

const matchers = `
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

const results = `
  import { err, type Result } from 'neverthrow';
  import { Rescue } from 'rescata';

  @Rescue({ only: 'find', with: (error) => err({ code: 'lost', error }) })
  // @ts-expect-error
  @Rescue({ only: 'find', with: (error) => err({ code: 'misspelt', error }) })
  export abstract class Users {
    abstract find(): Promise<Result<string, { code: 'lost'; error: Error }>>;
  }
`;

const translation = `
  import { HttpException } from '@nestjs/common';
  import { Rescue } from 'rescata';

  export class Users {
    @Rescue({ in: RangeError, as: HttpException })
    @Rescue({ in: RangeError, as: (error) => new HttpException(error.message, 400) })
    find(): void {}
  }
`;

describe.for(typescripts.flatMap((each) => dialects.map((dialect) => [each[0], dialect, each[1]])))(
  'under TypeScript %s, with %s decorators',
  ([, dialect, compiler]) => {
    let errors;
    beforeAll(() => {
      const compilerOptions = {
        strict: true,
        noEmit: true,
        skipLibCheck: true,
        target: 'ES2022',
        module: 'NodeNext',
        types: [],
        experimentalDecorators: dialect === 'legacy',
      };
      const folder = writeFiles(join(output, 'package-types'), {
        'matchers.ts': matchers,
        'results.ts': results,
        'translation.ts': translation,
        'tsconfig.json': { compilerOptions },
      });
      errors = attempt(folder, process.execPath, compiler).stdout.split(/\n(?=\S)/);
    });

    test("generic error classes are matchers, and a class rule keeps a literal in neverthrow's `err`", () => {
      expect(errors.filter((error) => !error.startsWith('translation.ts'))).toEqual([]);
    });

    test('`as: HttpException` is told to use a function', () => {
      expect(errors.filter((error) => error.startsWith('translation.ts'))).toEqual([
        expect.stringContaining('does not take (message, { cause }): give `as` a function'),
      ]);
    });
  },
);
