/**
 * Which of its methods a class uses, as far as its source text shows. This serves only to refuse a
 * rule. A minifier must never make it find more, or a class would fail only in production.
 */

import { nameOf, sourceOf } from '../language/functions.js';
import { isFunction, type Name } from '../language/values.js';
import type { Rule } from '../rules/rule.js';
import { shared } from '../state/shared.js';
import { classOf, lineageOf } from './holders.js';

/** The source of the functions in members' rules, which some compilers move into the class's. */
const handlerTexts = shared('handlerTexts', new Set<string>());

export function noteHandlers(rules: readonly Rule[]): void {
  for (const option of rules.flatMap<unknown>(Object.values)) {
    if (isFunction(option)) handlerTexts.add(sourceOf(option));
  }
}

/** Only a comment that begins its line is sure to be one. To bind a method is not to use it. */
const NO_USE = /^\s*(\/\/.*|\/\*[^]*?\*\/)|this\.([\w$]+)\s*=\s*this\.\2\.bind\(this\)/gm;

/** `self = this`, and a compiler's `_this = this`. A minifier uses its short names for other things too. */
const ALIAS = /(?<![\w$.])([\w$]+(?= = )|[\w$]{3,}) ?= ?this(?![\w$]|\s*[.?[])/g;

/** `.name`, `?.name` or `['name']`, after a receiver that is no property itself. */
const MEMBER = /(?<![\w$]|[^.]\.)([\w$]+)\s*(?:\??\.(?=([\w$]+))|(?:\?\.)?\[['"`]([\w$]+)['"`])/g;

/** Those of these methods that the holder's class, or a parent, uses. */
export function usedAmong(names: readonly Name[], holder: object): Name[] {
  const types = lineageOf(holder).map(classOf).filter(isFunction);
  const usedIn = (textOf: (type: Function) => string): Name[] => {
    const used = types.flatMap((type) =>
      usesIn(textOf(type), isFunction(holder) ? type : undefined),
    );
    return names.filter((name) => used.includes(name));
  };
  // To take the handlers out is slow, and is needed only for a class that would be refused.
  return usedIn(sourceOf).length > 0 ? usedIn(sourceWithoutHandlers) : [];
}

function sourceWithoutHandlers(type: Function): string {
  // The longest come first, as one handler may hold the text of another.
  const handlers = [...handlerTexts].sort((one, other) => other.length - one.length);
  return handlers.reduce((text, handler) => text.replaceAll(handler, ''), sourceOf(type));
}

/** `type` is given for static methods, which a class also uses by its own name. */
function usesIn(source: string, type: Function | undefined): unknown[] {
  const text = source.replace(NO_USE, '');
  const receivers = ['this', ...Array.from(text.matchAll(ALIAS), ([, alias]) => alias)];
  const isClassName = type ? testOfName(nameOf(type), text) : () => false;
  return [...text.matchAll(MEMBER)]
    .filter(([, receiver = '']) => receivers.includes(receiver) || isClassName(receiver))
    .map(([, , dotted, quoted]) => dotted ?? quoted);
}

function testOfName(className: string, text: string): (word: string) => boolean {
  // Compilers write `Users` also as `_Users`, `_Users2` and `Users_1`.
  const stemOf = (word: string): string => word.replace(/^_|_?\d+$/g, '');
  if (stemOf(className).length > 2) return (word) => stemOf(word) === stemOf(className);
  // A minifier's short name may be a variable's too, which is then seen with no dot after it.
  const bareWords = text.replace(/^class [\w$]+/, '').match(/[\w$]+(?![\w$.])/g);
  return (word) => word === className && !bareWords?.includes(word);
}
