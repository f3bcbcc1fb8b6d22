import { PostgrestClient } from '@supabase/postgrest-js';
import Bluebird from 'bluebird';
import { execa } from 'execa';
import got from 'got';
import ky from 'ky';
import OpenAI from 'openai';
import superagent from 'superagent';
import { describeClient } from './clients/compare.js';
import { httpServer } from './clients/servers.js';
import { stripeAt } from './clients/stripe.js';
import {
  awaiting,
  cancelling,
  collect,
  neverAwaiting,
  neverAwaitingStarted,
  retried,
} from './clients/uses.js';

describeClient(
  'ky',
  httpServer,
  ({ url }) => ({ method: (signal) => ky.post(url, { json: { pay: 1 }, retry: 0, signal }) }),
  {
    ...awaiting((response) => response.status),
    'never await': retried(neverAwaitingStarted),
    chain: (method) => method().json(),
    'cancel by a signal': async (method, server) => {
      const controller = new AbortController();
      const response = method(controller.signal);
      await server.received();
      controller.abort();
      return response;
    },
  },
);

describeClient(
  'got',
  httpServer,
  ({ url }) => ({ method: () => got.post(url, { json: { pay: 1 }, retry: { limit: 0 } }) }),
  {
    ...awaiting((response) => response.body),
    'never await': neverAwaitingStarted,
    chain: (method) => method().json(),
    listen: async (method) => {
      const statuses = [];
      await method().on('response', ({ statusCode }) => statuses.push(statusCode));
      return statuses;
    },
    ...cancelling((request) => request.cancel()),
  },
);

describeClient('SuperAgent', httpServer, ({ url }) => ({ method: () => superagent.post(url) }), {
  ...awaiting((response) => response.text),
  'never await': neverAwaiting,
  chain: async (method) => (await method().query({ a: 1 }).send({ pay: 1 })).text,
  'end with a callback': (method) =>
    new Promise((resolve) => method().end((_error, response) => resolve(response.status))),
  ...cancelling((request) => void request.abort()),
});

describeClient(
  "Supabase's PostgREST client",
  httpServer,
  ({ url }) => ({ method: () => new PostgrestClient(url).from('t').delete().throwOnError() }),
  {
    await: awaiting((response) => response.data).await,
    'await twice': awaiting((response) => response.data)['await twice'],
    'never await': neverAwaiting,
    chain: retried(async (method) => (await method().eq('id', 3).select('id')).data),
  },
);

describeClient(
  'Stripe',
  () => httpServer(401),
  ({ url }) => {
    const stripe = stripeAt(url, { maxNetworkRetries: 0 });
    return { method: () => stripe.customers.list() };
  },
  {
    ...awaiting((page) => page.data),
    'never await': retried(neverAwaitingStarted),
    iterate: (method) => collect(method()),
    chain: (method) => method().autoPagingToArray({ limit: 5 }),
  },
);

const openai = ({ url }) => new OpenAI({ baseURL: url, apiKey: 'dummy', maxRetries: 0 });

describeClient(
  'OpenAI',
  httpServer,
  (server) => ({
    method: () => openai(server).chat.completions.create({ model: 'dummy', messages: [] }),
  }),
  {
    ...awaiting((completion) => completion.data),
    'never await': neverAwaitingStarted,
    'read the body': async (method) => (await method().asResponse()).text(),
    chain: async (method) => (await method().withResponse()).data,
  },
);

describeClient(
  "OpenAI's pages",
  httpServer,
  (server) => ({ method: () => openai(server).files.list() }),
  { iterate: (method) => collect(method()) },
);

const POST = `
  const request = require('http').request(process.argv[1], { method: 'POST' }, ({ statusCode }) => {
    console.log(statusCode);
    process.exit(statusCode === 200 ? 0 : 1);
  });
  request.end();`.replaceAll('\n', '');

describeClient(
  'Execa',
  httpServer,
  ({ url }) => ({ method: () => execa(process.execPath, ['-e', POST, url]) }),
  {
    ...awaiting((result) => result.stdout),
    iterate: (method) => collect(method()),
    embed: async (method) => (await method().pipe('cat')).stdout,
    ...cancelling((child) => child.kill()),
  },
);

Bluebird.config({ cancellation: true });

describeClient(
  'Bluebird',
  httpServer,
  ({ url }) => ({
    method: () =>
      new Bluebird((resolve, reject, onCancel) => {
        const request = got.post(url, { retry: { limit: 0 } });
        request.then(({ body }) => resolve(body), reject);
        onCancel(() => request.cancel());
      }),
  }),
  {
    ...awaiting(),
    chain: retried((method) => method().get('length').delay(1)),
    'throw in a chained callback': retried((method) =>
      method().tap(() => {
        throw new RangeError('in the caller');
      }),
    ),
    'catch by class': retried((method) => method().catch(RangeError, () => 'caught')),
    'ask its kind': retried(async (method) => {
      const promise = method();
      return [promise instanceof Bluebird, promise.isPending(), await promise];
    }),
    ...cancelling((promise) => promise.cancel()),
    // Bare, it has failed by then. Under Retry it is still pending, so it is cancelled.
    'cancel after the answer': cancelling(
      (promise) => promise.cancel(),
      (promise) => new Promise((resolve) => promise.finally(resolve).catch(() => {})),
    )['cancel after the answer'],
  },
);
