import { withoutLosing } from '../rules/answers.js';
import { compile, type CompiledMatcher } from '../rules/compile.js';
import { InvalidRuleError } from '../rules/refusal.js';
import type { CheckedMatcher, ErrorClasses } from '../types/matcher.js';

/**
 * Whether a rule with this matcher as its `in` would take the error. Use it in a `catch`, in a test,
 * or to give a matcher to another library.
 *
 * @example
 * ```ts
 * const error = new Error('cannot save', { cause: { code: 'ENOSPC' } });
 * console.log(matches(error, causedBy({ code: 'ENOSPC' }))); // → true
 * console.log(matches(error, [TypeError, { status: 404 }])); // → false
 * ```
 */
export function matches<const In>(
  error: unknown,
  matcher: CheckedMatcher<In> | (In & ErrorClasses),
): boolean {
  const matchers = compileKeeping(error, matcher);
  return withoutLosing(error, () => matchers.some((one) => one['~find'](error) !== undefined));
}

/** In a `catch`, a refusal would replace the error that is being handled, so that becomes its cause. */
function compileKeeping(error: unknown, matcher: unknown): CompiledMatcher[] {
  try {
    return compile(matcher, 'The second argument of matches()');
  } catch (refusal) {
    // The cast: `compile` throws only errors.
    throw new InvalidRuleError((refusal as Error).message, { cause: error });
  }
}
