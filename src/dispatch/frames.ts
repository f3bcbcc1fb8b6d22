/**
 * Keeps class rules from feeding on themselves. A frame marks a handler or a call that is under way
 * on some receiver, and a call that is made within it may then be skipped by some of the rules.
 */

import type { Name } from '../language/values.js';
import { handlerOf, type Rule } from '../rules/rule.js';
import { narrow, type Scope } from '../rules/scope.js';
import { countOpenFrames, currentFrames, type Frames } from './context.js';

export interface Frame {
  readonly isOfHandler: boolean;
  readonly self: unknown;
  /** Whether a rule covers a call of this method, if the frame has a say in that. */
  judge(rule: Rule, name: Name): boolean | undefined;
  /** How many handlers and calls keep it open. */
  holds: number;
}

/** A stretch of work inside a new frame. */
export interface Stay {
  readonly inside: Frames;
  readonly outside: Frames;
  readonly end: () => void;
}

/** The scope without the rules that skip this call. */
export function scopeForCall(scope: Scope, self: unknown, name: Name): Scope {
  const frames = openFrames().filter((frame) => frame.self === self);
  return narrow(scope, (rule) => {
    const verdicts = frames.map((frame) => frame.judge(rule, name));
    return verdicts.find((verdict) => verdict !== undefined) ?? true;
  });
}

/** For one of a rule's functions. A rescuer may call the method that failed, `retried`, again. */
export function enterHandler(owner: Rule, self: unknown, retried?: Name): Stay {
  const handler = handlerOf(owner);
  const judge: Frame['judge'] = (rule, name) => {
    const isOwn = rule === owner || (handler !== undefined && handlerOf(rule) === handler);
    return isOwn ? name === retried : undefined;
  };
  return enter({ isOfHandler: true, self, judge, holds: 0 }, []);
}

/** For a call under these rules of a class, if they or a handler that is under way need to know. */
export function enterCall(rules: readonly Rule[], self: unknown): Stay | undefined {
  // A handler lasts as long as the calls that it made, also those that it did not await.
  const handlers = openFrames().filter((frame) => frame.isOfHandler && frame.self === self);
  if (handlers.length === 0 && !rules.some((rule) => rule.outermost)) return undefined;
  const judge: Frame['judge'] = (rule) => (rules.includes(rule) ? !rule.outermost : undefined);
  return enter({ isOfHandler: false, self, judge, holds: 0 }, handlers);
}

function enter(frame: Frame, alsoHeld: Frames): Stay {
  const outside = openFrames();
  const hold = (change: number): void => {
    countOpenFrames(change);
    for (const held of [frame, ...alsoHeld]) held.holds += change;
  };
  hold(1);
  return { inside: [frame, ...outside], outside, end: () => hold(-1) };
}

/** A timer that a call has set carries its frames along, after the call has ended. */
function openFrames(): Frames {
  return currentFrames().filter((frame) => frame.holds > 0);
}
