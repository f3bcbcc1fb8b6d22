/** Puts rules on one function: a method, an accessor, a field's value, or what `guard` is given. */

import { planOf } from '../dispatch/plan.js';
import { wrap } from '../dispatch/wrapper.js';
import { isAsync, isGenerator } from '../language/functions.js';
import type { Method, Name } from '../language/values.js';
import { InvalidRuleError, located } from '../rules/refusal.js';
import type { Rule } from '../rules/rule.js';
import { scopeOf } from '../rules/scope.js';
import { readMetadata, writeMetadata } from '../state/metadata.js';
import { LAYOUT, shared } from '../state/shared.js';
import { disguise } from './disguise.js';

export interface Member {
  readonly name: Name;
  /** Its class, prototype or instance, where that is known. */
  readonly owner?: unknown;
  /** The object that its function belongs to, whatever `this` a caller passes. */
  readonly boundTo?: object | undefined;
  /** The method as it was written, before any decorator, where that is known. */
  readonly written?: unknown;
  /** Whether it is a function that was given to `guard`, and so belongs to no class. */
  readonly isFreestanding?: boolean;
}

/** One decorator's rules. Those written on the same member join in one scope. */
export interface Decoration {
  readonly rules: readonly Rule[];
  /** Counts up as decorators are applied, which is from the bottom of a stack to its top. */
  readonly height: number;
}

/** What one of our wrappers stands for. */
interface MemberScope {
  readonly member: Member;
  readonly body: Method;
  readonly rules: readonly Rule[];
  /** The `height` of the last decorator to join it. `guard`'s scopes have none, and are never joined. */
  readonly height?: number;
}

const scopes = shared('memberScopes', new WeakMap<Method, MemberScope>());

/** The same as metadata, which other libraries copy from our wrapper to theirs. */
const SCOPE_KEY = `rescata:member:${LAYOUT}`;

/** Puts a new scope around a function. */
export function coverFunction(body: Method, member: Member, rules: readonly Rule[]): Method {
  return record(wrapMember(body, member, rules), { member, body, rules });
}

/** Adds rules to the scope that the decorators below have made, or else puts a new one around. */
export function decorateFunction(
  method: Method,
  member: Member,
  decoration: Decoration,
  build: typeof wrapMember = wrapMember,
): Method {
  const below = scopes.get(method);
  const joins = isDecoration(below) && isSameMember(below.member, member);
  const body = joins ? below.body : method;
  const rules = joins ? topToBottom(below, decoration) : decoration.rules;
  return record(build(body, member, rules, method), {
    member,
    body,
    rules,
    height: decoration.height,
  });
}

/** `replaced` is the function whose place the wrapper takes: the body, or an earlier wrapper. */
function wrapMember(body: Method, member: Member, rules: readonly Rule[], replaced = body): Method {
  refuseOnGenerator(replaced, member, rules);
  const plan = planOf({
    name: member.name,
    subject: subjectOf(body, member),
    scope: scopeOf(rules),
    isClassWide: false,
    isFreestanding: member.isFreestanding === true,
    original: replaced,
    isWrittenAsync: isAsync(member.written) || isWrittenAsync(replaced),
    body: () => body,
    boundTo: member.boundTo,
    standsAside: undefined,
  });
  return disguise(
    wrap(replaced, () => plan),
    replaced,
  );
}

/** A scope around another has the same subject, whatever name it is called by. */
export function subjectOf(body: Method, { name, isFreestanding }: Member): Name | Method {
  const inner = scopes.get(body);
  if (inner !== undefined) return subjectOf(inner.body, inner.member);
  return isFreestanding ? body : name;
}

export function isWrittenAsync(method: Method): boolean {
  return isAsync(method) || isAsync(scopes.get(method)?.member.written);
}

export function refuseOnGenerator(method: unknown, member: Member, rules: readonly Rule[]): void {
  const sentence = isGenerator(method) && rules.map(whyNotOnGenerator).find(Boolean);
  if (sentence) throw new InvalidRuleError(located(member.owner, member.name, sentence));
}

function whyNotOnGenerator(rule: Rule): string | undefined {
  if (rule.kind === 'Retry' && rule.until) {
    return '"until" of @Retry cannot cover a generator, as what it has yielded cannot be taken back';
  }
  if (rule.kind !== 'Ensure' || rule.on !== 'success') return undefined;
  return `@Ensure with on: 'success' cannot cover a generator, as it would also run if the reader's loop throws: put its code after the method's last yield, or drop "on" and have it read call.outcome and call.closed`;
}

/** The rules of the member scopes that can be seen from outside a function, innermost first. */
export function memberScopesOf(method: Method): (readonly Rule[])[] {
  const scope = scopes.get(method) ?? (readMetadata(SCOPE_KEY, method) as MemberScope | undefined);
  return scope === undefined ? [] : [...memberScopesOf(scope.body), scope.rules];
}

function record(wrapper: Method, scope: MemberScope): Method {
  scopes.set(wrapper, scope);
  writeMetadata(SCOPE_KEY, wrapper, scope);
  return wrapper;
}

function isDecoration(scope: MemberScope | undefined): scope is MemberScope & Decoration {
  return scope?.height !== undefined;
}

/** A field may be given a function that is covered as another member, or of another object. */
function isSameMember(one: Member, other: Member): boolean {
  return one.name === other.name && one.owner === other.owner;
}

/** Compilers differ on the order in which they run the initializers of a field's decorators. */
function topToBottom(one: Decoration, other: Decoration): Rule[] {
  return one.height > other.height
    ? [...one.rules, ...other.rules]
    : [...other.rules, ...one.rules];
}
