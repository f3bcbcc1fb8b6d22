// This import must come first, and the call at the end last: the library's code lies between them.
import { markEndOfLibrary } from './dispatch/rescue/stack.js';

export { Ensure } from './decorators/ensure.js';
export { policy } from './decorators/policy.js';
export { Report } from './decorators/report.js';
export { Rescue } from './decorators/rescue.js';
export { Retry } from './decorators/retry.js';
export { explain } from './inspection/explain.js';
export { matches } from './inspection/matches.js';
export { subscribe } from './inspection/subscribe.js';
export { applyRules } from './reuse/apply-rules.js';
export { guard } from './reuse/guard.js';
export { Rescuable } from './reuse/rescuable.js';
export { backoff } from './rules/backoff.js';
export { anything, causedBy, lazy, matching } from './rules/matchers.js';
export { InvalidRuleError } from './rules/refusal.js';
export { limitRetries } from './settings/limit-retries.js';
export type { Call, EnsureCall } from './types/call.js';
export type { EventOf, EventType } from './types/event.js';
export type { Matcher } from './types/matcher.js';
export type {
  BackoffOptions,
  EnsureOptions,
  ReportOptions,
  RetryOptions,
} from './types/plain-options.js';
export type { SharedRule } from './types/shared-rule.js';
export type { RuleDecorator } from './types/site.js';

markEndOfLibrary(() => new Error());
