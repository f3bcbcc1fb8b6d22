import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

/** A folder of `src/` may import only from those after it. */
const folders = [
  'eslint',
  'http',
  'inspection',
  'settings',
  'reuse',
  'decorators',
  'registry',
  'dispatch',
  'rules',
  'views',
  'state',
  'language',
  'types',
];

export default defineConfig(
  { ignores: ['**/dist', 'coverage'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    files: ['src/**'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      // No other type admits a class whose constructor is private.
      '@typescript-eslint/no-unsafe-function-type': 'off',
      curly: ['error', 'multi-line'],
      // Whatever a user threw is thrown on as it is.
      '@typescript-eslint/only-throw-error': ['error', { allowThrowingUnknown: true }],
    },
  },
  folders.slice(1).map((folder, index) => ({
    files: [`src/${folder}/**`],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: folders.slice(0, index + 1).map((above) => `**/${above}/**`) },
      ],
    },
  })),
  { ignores: ['src/**'], languageOptions: { globals: globals.node } },
  { files: ['test/compat/fixtures/sandbox.cjs'], languageOptions: { globals: globals.jest } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    rules: {
      // `no-sequences` allows one in parentheses, as the body of an arrow always is.
      'no-restricted-syntax': [
        'error',
        { selector: 'SequenceExpression', message: 'Write statements, not a comma expression.' },
      ],
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
);
