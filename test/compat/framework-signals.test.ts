// Errors that frameworks throw to steer themselves, made by the frameworks.
import {
  Annotation,
  Command,
  interrupt,
  MemorySaver,
  START,
  StateGraph,
} from '@langchain/langgraph';
import { ApplicationFailure, CompleteAsyncError } from '@temporalio/activity';
import {
  DelayedError,
  UnrecoverableError,
  WaitingChildrenError,
  WaitingError,
  Worker,
} from 'bullmq';
import { NonRetriableError } from 'inngest';
import { DynamicServerError } from 'next/dist/client/components/hooks-server-context.js';
import { makeDynamicHangingPromise } from 'next/dist/server/dynamic-rendering-utils.js';
import { BailoutToCSRError } from 'next/dist/shared/lib/lazy-dynamic/bailout-to-csr.js';
import { notFound, permanentRedirect, redirect } from 'next/navigation.js';
import { RateLimitError } from 'openai';
import { guard, Rescue, Retry } from 'rescata';
import { expect, test } from 'vitest';
import { raise } from '../behaviour/probes.js';

async function outcomeUnder(options, signal) {
  let runs = 0;
  const work = async () => {
    runs++;
    return signal();
  };
  const rules = [Retry({ ...options, delay: 0 }), Rescue({ ...options, with: () => 'rescued' })];
  return [await guard(work, ...rules)().catch(() => 'passed on'), runs];
}

const throwing = (error) => () => raise(error);

test.for([
  ["Next's redirect", () => redirect('/orders')],
  ["Next's permanentRedirect", () => permanentRedirect('/orders')],
  ["Next's notFound", notFound],
  ["Next's turn to dynamic rendering", throwing(new DynamicServerError('cookies'))],
  ["Next's turn to the client", throwing(new BailoutToCSRError('search'))],
  [
    "Next's end of a prerender",
    () => makeDynamicHangingPromise(AbortSignal.abort(), '/', 'cookies'),
  ],
  ["BullMQ's DelayedError", throwing(new DelayedError('later'))],
  [
    "a subclass of BullMQ's DelayedError",
    throwing(new (class Busy extends DelayedError {})('later')),
  ],
  ["BullMQ's WaitingError", throwing(new WaitingError())],
  ["BullMQ's WaitingChildrenError", throwing(new WaitingChildrenError())],
  ["BullMQ's rate limit", throwing(Worker.RateLimitError())],
  ["Temporal's CompleteAsyncError", throwing(new CompleteAsyncError())],
])('a bare rule leaves %s alone, and `in: Error` takes it', async ([, signal]) => {
  expect(await outcomeUnder({}, signal)).toEqual(['passed on', 1]);
  expect(await outcomeUnder({ in: Error }, signal)).toEqual(['rescued', 3]);
});

test.for([
  ["BullMQ's UnrecoverableError", new UnrecoverableError('no such user')],
  [
    "a subclass of BullMQ's UnrecoverableError",
    new (class Gone extends UnrecoverableError {})('gone'),
  ],
  ["Inngest's NonRetriableError", new NonRetriableError('no such user')],
  ["Temporal's failure that is not to be retried", ApplicationFailure.nonRetryable('no such user')],
])('%s is rescued, and retried only under `in`', async ([, error]) => {
  expect(await outcomeUnder({}, throwing(error))).toEqual(['rescued', 1]);
  expect(await outcomeUnder({ in: Error }, throwing(error))).toEqual(['rescued', 3]);
});

test.for([
  ["OpenAI's RateLimitError", new RateLimitError(429, {}, 'slow down', new Headers())],
  ["Temporal's failure that may be retried", ApplicationFailure.retryable('busy')],
])('%s is a failure like any other', async ([, error]) => {
  expect(await outcomeUnder({}, throwing(error))).toEqual(['rescued', 3]);
});

test('a LangGraph node under bare rules pauses for approval, and pays only once it has that', async () => {
  const log = [];
  const approve = guard(
    async () => ({ answer: interrupt('pay?') }),
    Retry(),
    Rescue(() => ({ answer: 'rescued' })),
  );
  const graph = new StateGraph(Annotation.Root({ answer: Annotation() }))
    .addNode('approve', approve)
    .addNode('pay', ({ answer }) => void log.push(`paid after ${answer}`))
    .addEdge(START, 'approve')
    .addEdge('approve', 'pay')
    .compile({ checkpointer: new MemorySaver() });
  const thread = { configurable: { thread_id: '1' } };
  await graph.invoke({ answer: 'none' }, thread);
  expect(log).toEqual([]);
  await graph.invoke(new Command({ resume: 'yes' }), thread);
  expect(log).toEqual(['paid after yes']);
});
