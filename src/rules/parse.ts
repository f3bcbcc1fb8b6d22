/** What the decorator factories have in common: from their arguments to checked options. */

import { isErrorClass } from '../language/classes.js';
import { hasClassSyntax } from '../language/functions.js';
import { isPlainObject } from '../language/objects.js';
import { isName, read, type Name } from '../language/values.js';
import { aBoolean, aPredicate, aSelection, checkOptions, type Check } from './checks.js';
import { compile } from './compile.js';
import { describe } from './describe.js';
import { InvalidRuleError, located } from './refusal.js';
import type { ClassOptions, MatchOptions } from './rule.js';

/** A check for each option, so that none can be added without one. */
type Checks<Options> = { readonly [Key in keyof Options]-?: Check };

const classChecks: Checks<ClassOptions> = {
  only: aSelection,
  except: aSelection,
  static: aBoolean,
  inherited: aBoolean,
  helpers: aBoolean,
  outermost: aBoolean,
};

export const CLASS_OPTIONS = Object.keys(classChecks) as (keyof ClassOptions)[];

const checkedWhenCompiled: Check = () => undefined;

export const matchChecks: Checks<MatchOptions> = {
  in: checkedWhenCompiled,
  unless: checkedWhenCompiled,
  when: aPredicate,
};

/** Where `with` is an option, a lone handler is short for `{ with: handler }`. */
export function parseOptions<Options extends ClassOptions>(
  decorator: string,
  args: readonly unknown[],
  checks: Checks<Omit<Options, 'kind' | keyof ClassOptions>>,
): Partial<Options> {
  refuseMissingParentheses(decorator, args);
  const [first = {}] = args;
  if (args.length > 1) {
    const example = isErrorClass(first) ? `{ in: ${describe(first)}, with: handler }` : '{ … }';
    throw new InvalidRuleError(`${decorator} takes one argument: write ${decorator}(${example})`);
  }
  const written = 'with' in checks && !isPlainObject(first) ? { with: first } : first;
  checkOptions(decorator, written, { ...checks, ...classChecks });

  const options = { ...written };
  for (const key of ['in', 'unless']) {
    if (key in options) options[key] = compile(options[key], `"${key}" of ${decorator}`, key);
  }
  // Every option has just been checked.
  return options as Partial<Options>;
}

/** Without its parentheses, a factory is called with the arguments of a decorator. */
export function refuseMissingParentheses(decorator: string, args: readonly unknown[]): void {
  const refusal = (owner: unknown, member?: Name): InvalidRuleError =>
    new InvalidRuleError(
      located(owner, member, `${decorator} needs parentheses: write ${decorator}(…)`),
    );
  const [target, second] = args;
  const kind = read(second, 'kind');

  const isOnLegacyClass = args.length === 1 && hasClassSyntax(target) && !isErrorClass(target);
  if (isOnLegacyClass) throw refusal(target);
  if (kind !== undefined) throw refusal(undefined, read(second, 'name') as Name);
  if (args.length === 3 && isName(second)) throw refusal(target, second);
}
