// Each SDK has a dummy key, and is given its whole address. `noRetries` is what the manual says
// turns off its own retries. `shortWaits` leaves them on, and cuts waits that would be long. `get`
// takes either as its third argument.
import { createOpenAI } from '@ai-sdk/openai';
import { ListObjectsV2Command, S3Client } from '@aws-sdk/client-s3';
import { Storage } from '@google-cloud/storage';
import { tasks } from '@googleapis/tasks';
import { WebClient } from '@slack/web-api';
import { generateText } from 'ai';
import * as gaxios from 'gaxios';
import * as gaxios6 from 'gaxios-6';
import nodeFetch from 'node-fetch';
import nodeFetch2 from 'node-fetch-2';
import { Octokit } from 'octokit';
import { ofetch } from 'ofetch';
import slack7 from 'slack-7';
import Stripe from 'stripe';
import { awsAt } from '../clients/aws.js';
import { stripeAt } from '../clients/stripe.js';
import { getByFetch } from './grid.js';
import { stainlessClients } from './stainless.js';

/** node-fetch 2, also under gaxios 6 and Cloud Storage, does not notice every cut body, and waits until its time is up. */
const CUT_BODY_TIMEOUT = 5000;

const stripe = (makeClient) => ({
  has: ['timeout'],
  noRetries: { maxNetworkRetries: 0 },
  get(url, { timeout }, settings) {
    const { customers } = stripeAt(url, { timeout, httpClient: makeClient(), ...settings });
    return customers.retrieve(new URL(url).pathname.slice(1) || 'any');
  },
});

const s3 = (handlerOptionsFor) => ({
  has: ['signal', 'timeout'],
  noRetries: { maxAttempts: 1 },
  get: (endpoint, { signal, timeout }, settings) =>
    new S3Client({
      ...awsAt(endpoint),
      forcePathStyle: true,
      requestHandler: handlerOptionsFor(timeout),
      ...settings,
    }).send(new ListObjectsV2Command({ Bucket: 'bucket' }), { abortSignal: signal }),
});

const slack = (Client) => ({
  has: ['timeout'],
  noRetries: { retryConfig: { retries: 0 }, rejectRateLimitedCalls: true },
  shortWaits: {
    retryConfig: { retries: 10, minTimeout: 1, maxTimeout: 1 },
  },
  get: (url, { timeout }, settings) =>
    new Client('xoxb-dummy', {
      slackApiUrl: `${url}/`,
      timeout,
      logLevel: 'error',
      ...settings,
    }).auth.test(),
});

export const aiSdk = (generate, createProvider, options) => ({
  has: ['signal'],
  noRetries: { maxRetries: 0 },
  get: (baseURL, { signal }, settings) =>
    generate({
      model: createProvider({ baseURL, apiKey: 'dummy' }).chat('dummy'),
      prompt: 'Hello',
      abortSignal: signal,
      ...options,
      ...settings,
    }),
});

export const byGaxios = ({ request }, defaults) => ({
  has: ['signal', 'timeout', 'redirects', 'gzip'],
  get: (url, options) => request({ url, ...defaults, ...options }),
});

export const sdks = {
  ...stainlessClients,
  S3: s3((requestTimeout) => ({ requestTimeout, throwOnRequestTimeout: true })),
  'S3 with a socket timeout': s3((socketTimeout) => ({ socketTimeout })),
  Stripe: stripe(Stripe.createNodeHttpClient),
  'Stripe over fetch': stripe(Stripe.createFetchHttpClient),
  Octokit: {
    has: ['signal', 'redirects'],
    noRetries: { retry: { enabled: false }, throttle: { enabled: false } },
    shortWaits: { retry: { retryAfterBaseValue: 1 } },
    get: (baseUrl, { signal }, settings) =>
      new Octokit({ baseUrl, auth: 'dummy', ...settings }).request('GET /user', {
        request: { signal },
      }),
  },
  Slack: slack(WebClient),
  'Slack 7': slack(slack7.WebClient),
  'AI SDK 6': aiSdk(generateText, createOpenAI, { experimental_telemetry: { isEnabled: false } }),
  'Google Cloud Storage': {
    has: [],
    noRetries: { retryOptions: { autoRetry: false } },
    shortWaits: { retryOptions: { maxRetryDelay: 0.01 } },
    // With a project and an endpoint of its own, it asks no other server for credentials.
    get: (apiEndpoint, _options, settings) =>
      new Storage({ apiEndpoint, projectId: 'dummy', timeout: CUT_BODY_TIMEOUT, ...settings })
        .bucket('bucket')
        .getMetadata(),
  },
  'Google Tasks': {
    has: ['signal', 'timeout'],
    noRetries: { retry: false },
    get: (url, options, settings) =>
      tasks({ version: 'v1', auth: 'dummy', ...settings }).tasklists.list({}, { url, ...options }),
  },
  'gaxios 7': byGaxios(gaxios),
  'gaxios 6': byGaxios(gaxios6, { timeout: CUT_BODY_TIMEOUT }),
  'node-fetch 3': {
    has: ['signal', 'redirects', 'gzip'],
    get: (url, options) => getByFetch(url, options, nodeFetch),
  },
  'node-fetch 2': {
    has: ['signal', 'timeout', 'bodyTimeout', 'redirects', 'gzip'],
    get: (url, { signal, bodyTimeout, timeout = bodyTimeout ?? CUT_BODY_TIMEOUT }) =>
      getByFetch(url, { signal, timeout }, nodeFetch2),
  },
  ofetch: {
    has: ['signal', 'timeout', 'redirects', 'gzip'],
    noRetries: { retry: 0 },
    get: (url, options, settings) => ofetch(url, { ...options, ...settings }),
  },
};
