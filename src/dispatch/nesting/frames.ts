/** Opens and closes frames, and finds those that a call is nested in. */

import { isObject } from '../../language/values.js';
import type { Rule } from '../../rules/rule.js';
import { shared } from '../../state/shared.js';
import {
  countOpenFrames,
  currentFrame,
  releaseStorage,
  type Frame,
  type ReceiverToken,
} from './context.js';
import { concerns, joinMarks, type Mark, type Marks } from './marks.js';

const tokens = shared('receiverTokens', new WeakMap<object, ReceiverToken>());

/** Serves all the calls whose `this` is no object, such as those of a detached method. */
const noReceiver = shared<ReceiverToken>('noReceiver', { openFrames: 0 });

function findToken(self: unknown): ReceiverToken | undefined {
  return isObject(self) ? tokens.get(self) : noReceiver;
}

function addToken(self: unknown): ReceiverToken {
  const token = { openFrames: 0 };
  // The cast: any other receiver has its token already.
  tokens.set(self as object, token);
  return token;
}

/** The marks that a call on this receiver would be nested in, if it were made now. */
export function marksAround(self: unknown): Marks {
  return marksOf(findToken(self), currentFrame());
}

function marksOf(receiver: ReceiverToken | undefined, innermost: Frame | undefined): Marks {
  // Without this, each call in a long chain of objects would search the whole chain.
  if (!receiver?.openFrames) return [];
  const nearest = findOpenFrame(innermost, (frame) => frame.receiver === receiver);
  const isInForce = (mark: Mark): boolean =>
    findOpenFrame(nearest, (frame) => keepsInForce(frame, mark)) !== undefined;
  return nearest?.marks.filter(isInForce) ?? [];
}

/** A call prolongs only the marks of its own rules, or one rule would change what another does. */
function keepsInForce({ marks, rules }: Frame, mark: Mark): boolean {
  const isOfHandler = rules.length === 0;
  return marks.includes(mark) && (isOfHandler || rules.some((rule) => concerns(mark, rule)));
}

export function openFrame(
  self: unknown,
  own: Marks,
  rules: readonly Rule[],
  around = currentFrame(),
): Frame {
  const receiver = findToken(self) ?? addToken(self);
  const parent = findOpenFrame(around);
  const marks = joinMarks(own, marksOf(receiver, parent));
  const frame = { receiver, marks, rules, parent, isOpen: false };
  reopenFrame(frame);
  return frame;
}

export function reopenFrame(frame: Frame | undefined): void {
  if (frame !== undefined) setOpen(frame, true);
}

export function closeFrame(frame: Frame | undefined, isSync: boolean): void {
  if (frame === undefined) return;
  setOpen(frame, false);
  releaseStorage(isSync);
}

function setOpen(frame: Frame, isOpen: boolean): void {
  if (frame.isOpen === isOpen) return;
  frame.isOpen = isOpen;
  // Closed parents are dropped, or calls that each start the next would keep all their frames alive.
  frame.parent = findOpenFrame(frame.parent);
  const change = isOpen ? 1 : -1;
  frame.receiver.openFrames += change;
  countOpenFrames(change);
}

/** Whether a call around this one, on the same receiver and with this rule, is still under way. */
export function hasOpenCaller({ parent, receiver }: Frame, rule: Rule): boolean {
  const isCaller = (frame: Frame): boolean =>
    frame.receiver === receiver && frame.rules.includes(rule);
  return findOpenFrame(parent, isCaller) !== undefined;
}

function findOpenFrame(
  innermost: Frame | undefined,
  accepts?: (frame: Frame) => boolean,
): Frame | undefined {
  let frame = innermost;
  while (frame !== undefined && (!frame.isOpen || accepts?.(frame) === false)) frame = frame.parent;
  return frame;
}
