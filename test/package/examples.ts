import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './commands.js';

const filesIn = (folder, ending) =>
  readdirSync(join(root, folder), { recursive: true })
    .filter((name) => name.endsWith(ending))
    .map((name) => `${folder}/${name}`);

export const pages = ['README.md', ...filesIn('docs', '.md')];

/** The fenced blocks of a page, or of the doc comments in a source file. */
export function blocksOf(file) {
  const text = readFileSync(join(root, file), 'utf8');
  const prose = file.endsWith('.ts') ? text.replace(/^ \* ?/gm, '') : text;
  return [...prose.matchAll(/^```(\w+) ?(.*)\n([^]*?)^```/gm)].map(
    ({ 1: language, 2: title, 3: code, index }) => ({
      place: `${file}:${prose.slice(0, index).split('\n').length}`,
      language,
      title,
      code,
    }),
  );
}

/** Its blocks are the files of one project, so it has tests of its own. */
export const TUTORIAL = 'docs/getting-started.md';

export const MORE_EXAMPLES = 'test/package/more-examples.md';

const programs = [
  ...pages.filter((page) => page !== TUTORIAL),
  MORE_EXAMPLES,
  ...filesIn('src', '.ts'),
]
  .flatMap(blocksOf)
  .filter(({ language }) => language === 'ts' || language === 'js')
  // This is no program, and has tests of its own.
  .filter(({ title }) => title !== 'eslint.config.mjs');

/** These import a package that only test/compat installs. */
export const frameworkExamples = programs.filter(({ code }) =>
  /from '(@electric-sql|@nestjs|@mikro-orm|@opentelemetry|cockatiel|openai|prom-client|sequelize)/.test(
    code,
  ),
);

export const examples = programs.filter((example) => !frameworkExamples.includes(example));

export const printedBy = ({ code }) =>
  [...code.matchAll(/\/\/ → (.*)/g)].map(([, line]) => `${line}\n`).join('');

/** The code of a page's block, by the name on its fence. */
export const codeOf = (page, title) => blocksOf(page).find((block) => block.title === title).code;

/** The function that other examples import from `./request.js`. */
export const requestFile = codeOf('docs/http.md', 'request.ts');

export const setUpFile = (title) => codeOf('docs/setup.md', title);
