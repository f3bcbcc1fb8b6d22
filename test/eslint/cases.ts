import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { RuleTester } from '@typescript-eslint/rule-tester';
import ts from 'typescript';
import { afterAll, describe, expect, test } from 'vitest';
import plugin from '../../src/eslint.js';

Object.assign(RuleTester, { afterAll, describe, it: test, itOnly: test.only });

export const project = fileURLToPath(new URL('project', import.meta.url));
export const filename = join(project, 'case.ts');
export const parserOptions = { projectService: true, tsconfigRootDir: project };

export const IMPORTS = `
  import { Readable } from 'node:stream';
  import { anything, causedBy, Ensure, matching, policy, Report, Rescue, Retry, type Call } from 'rescata';
  import { networkError, transient } from 'rescata/http';
  import { FollowObservables } from 'rescata/rxjs';
  import { of, Subject, throwError, type Connectable, type Observable } from 'rxjs';
  import { AppError, fail, Following, log, LongTimeout, Roles, Timeout, Transactional, Unavailable } from './shared.js';
  import * as shared from './shared.js';
`;

/**
 * Tests a lint rule. Each of `flags` is a program and the ids of the messages that it must get, and
 * each of `passes` must get none. They must all compile, or a slip in one could be why it passes.
 */
export function testLintRule(name, { flags, passes }) {
  const invalid = Object.entries(flags).map(([title, [code, ...ids]]) => ({
    name: `it flags ${title}`,
    filename,
    code: IMPORTS + code,
    errors: ids.map((messageId) => ({ messageId })),
  }));
  const valid = Object.entries(passes).map(([title, code]) => ({
    name: `it passes ${title}`,
    filename,
    code: IMPORTS + code,
  }));
  new RuleTester({ languageOptions: { parserOptions } }).run(name, plugin.rules[name], {
    valid,
    invalid,
  });
  test('each of those programs compiles', () =>
    expect(errorsIn([...valid, ...invalid])).toEqual([]));
}

function errorsIn(cases) {
  const { config } = ts.readConfigFile(join(project, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, project);
  const files = new Map(cases.map((each, index) => [join(project, `case-${index}.ts`), each]));
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => files.get(path)?.code ?? ts.sys.readFile(path);
  const program = ts.createProgram([...files.keys()], options, host);
  return [...files].flatMap(([path, { name }]) =>
    [
      ...program.getSyntacticDiagnostics(program.getSourceFile(path)),
      ...program.getSemanticDiagnostics(program.getSourceFile(path)),
    ].map(
      ({ messageText }) =>
        `${name}: ${ts.flattenDiagnosticMessageText(messageText, ' ').slice(0, 200)}`,
    ),
  );
}
