// The failures that `transient` takes although their status does not say so, from the real SDKs.
import { BedrockRuntimeClient, ConverseStreamCommand } from '@aws-sdk/client-bedrock-runtime';
import { DynamoDBClient, GetItemCommand } from '@aws-sdk/client-dynamodb';
import { GetObjectCommand, S3Client } from '@aws-sdk/client-s3';
import { EventStreamCodec } from '@smithy/core/event-streams';
import { Octokit } from 'octokit';
import { causedBy, guard, matches, Retry } from 'rescata';
import { networkError, retryAfter, transient } from 'rescata/http';
import Stripe from 'stripe';
import Stripe14 from 'stripe-14';
import { describe, expect, test } from 'vitest';
import { rejectionOf } from '../behaviour/probes.js';
import { awsAt } from './clients/aws.js';
import { anthropic, cutAfter, openai, streaming } from './clients/model-streams.js';
import { stripeAt } from './clients/stripe.js';
import { answering, json, reset } from './http/scripted-server.js';
import { keepOnLoopback } from './http/sdk-grid.js';
import { modules } from './setup.js';

keepOnLoopback();

// The SDK does not export these lists.
const { THROTTLING_ERROR_CODES, TRANSIENT_ERROR_CODES } = await import(
  `${modules}/@smithy/core/dist-es/submodules/retry/service-error-classification/constants.js`
);

const errorOf = async (request, answer) => rejectionOf(request((await answering(answer)).url));

/** None of these is a `networkError`, as each is an answer. */
async function isTransient(request, answer) {
  const error = await errorOf(request, answer);
  expect(matches(error, networkError)).toBe(false);
  return matches(error, transient);
}

async function drain(stream) {
  const events = [];
  for await (const event of stream) events.push(event);
}

describe('AWS', () => {
  const getItem = (url) =>
    new DynamoDBClient(awsAt(url)).send(new GetItemCommand({ TableName: 'table', Key: {} }));
  const named = (name, status = 400) =>
    json(status, { __type: `com.amazonaws.dynamodb.v20120810#${name}`, message: 'refused' });

  test("each name that the SDK's own retries take for throttling or a timeout matches as a 400", async () => {
    const names = [...THROTTLING_ERROR_CODES, ...TRANSIENT_ERROR_CODES];
    expect(names).toContain('ProvisionedThroughputExceededException');
    const errors = await Promise.all(names.map((name) => errorOf(getItem, named(name))));
    expect(errors.filter((error) => matches(error, transient)).map(({ name }) => name)).toEqual(
      names,
    );
  });

  test("S3's `RequestTimeout`, which comes in XML, matches", async () => {
    const getObject = (url) =>
      new S3Client({ ...awsAt(url), forcePathStyle: true }).send(
        new GetObjectCommand({ Bucket: 'bucket', Key: 'key' }),
      );
    const inXml = (code) => (response) =>
      response.writeHead(400).end(`<Error><Code>${code}</Code></Error>`);
    expect(await isTransient(getObject, inXml('RequestTimeout'))).toBe(true);
    expect(await isTransient(getObject, inXml('InvalidArgument'))).toBe(false);
  });

  test("a failed condition, a 501, and a user's own error of AWS's name do not match", async () => {
    expect(await isTransient(getItem, named('ConditionalCheckFailedException'))).toBe(false);
    expect(await isTransient(getItem, named('InternalServerError', 501))).toBe(false);
    for (const name of THROTTLING_ERROR_CODES) {
      expect(matches(Object.assign(new Error(), { name }), transient)).toBe(false);
    }
  });

  const codec = new EventStreamCodec(
    (bytes) => Buffer.from(bytes).toString(),
    (text) => Buffer.from(text),
  );
  const message = (kind, type, body) =>
    codec.encode({
      headers: {
        ':message-type': { type: 'string', value: kind },
        [`:${kind}-type`]: { type: 'string', value: type },
        ':content-type': { type: 'string', value: 'application/json' },
      },
      body: Buffer.from(JSON.stringify(body)),
    });
  // Bedrock's default handler speaks HTTP/2, which this server does not.
  const converse = async (url) => {
    const { requestHandler } = new DynamoDBClient(awsAt(url)).config;
    const client = new BedrockRuntimeClient({ ...awsAt(url), requestHandler });
    await drain((await client.send(new ConverseStreamCommand({ modelId: 'dummy' }))).stream);
  };

  test.for([
    ['internalServerException', true],
    ['serviceUnavailableException', true],
    ['throttlingException', true],
    ['validationException', false],
  ])("whether a stream's %s matches, as its first event or a later one: %s", async ([type, is]) => {
    for (const earlier of [[], [message('event', 'messageStart', { role: 'assistant' })]]) {
      const body = Buffer.concat([...earlier, message('exception', type, { message: 'failed' })]);
      expect(await isTransient(converse, (response) => response.end(body))).toBe(is);
    }
  });
});

describe.for([
  ['Stripe', Stripe],
  ['Stripe 14', Stripe14],
])('%s', ([, Client]) => {
  const refund = (url, settings) =>
    stripeAt(url, settings, Client).refunds.create({ charge: 'ch_1' }, { idempotencyKey: 'key' });
  const keyInUse = json(409, {
    error: { type: 'invalid_request_error', code: 'idempotency_key_in_use' },
  });

  test('a key that is in use matches, and no other 409, nor a key with other parameters', async () => {
    const answers = [
      keyInUse,
      json(409, { error: { type: 'invalid_request_error', code: 'resource_already_exists' } }),
      json(409, { error: { type: 'idempotency_error' } }),
      json(400, { error: { type: 'idempotency_error' } }),
    ];
    const verdicts = await Promise.all(answers.map((answer) => isTransient(refund, answer)));
    expect(verdicts).toEqual([true, false, false, false]);
  });

  test('a refund whose answer is lost while it goes through is not reported as failed', async () => {
    const { url } = await answering(reset, keyInUse, json(200, { id: 're_1' }));
    const retried = guard(
      async () => refund(url, { maxNetworkRetries: 0 }),
      Retry({ in: transient }),
    );
    expect((await retried()).id).toBe('re_1');
  });
});

test("Octokit's 403 matches only with a `retry-after`, which `retryAfter` reads", async () => {
  const getUser = (baseUrl) =>
    new Octokit({ baseUrl, auth: 'dummy', log: { warn() {} } }).request('GET /user');
  const limited = json(
    403,
    { message: 'You have exceeded a secondary rate limit.' },
    { 'retry-after': '1' },
  );
  const error = await errorOf(getUser, limited);
  expect([matches(error, transient), retryAfter()(error, { attempts: 1 })]).toEqual([true, 1000]);
  expect(await isTransient(getUser, json(403, { message: 'Forbidden' }))).toBe(false);

  const response = await fetch((await answering(limited)).url);
  const own = { status: 403, response: { headers: Object.fromEntries(response.headers) } };
  expect(matches(own, transient)).toBe(false);
});

describe('a streamed answer', () => {
  const params = { model: 'dummy', max_tokens: 1, messages: [] };
  const resources = {
    OpenAI: [openai, (url) => openai.at(url).chat.completions],
    Anthropic: [anthropic, (url) => anthropic.at(url).messages],
  };

  test.for([
    ['Anthropic', 'overloaded_error', true],
    ['Anthropic', 'api_error', true],
    ['Anthropic', 'rate_limit_error', true],
    ['Anthropic', 'invalid_request_error', false],
    ['OpenAI', 'server_error', true],
    ['OpenAI', 'invalid_request_error', false],
  ])("whether %s's %s matches inside a stream: %s", async ([name, type, is]) => {
    const [{ opening, error }, resourceAt] = resources[name];
    for (const read of [
      async (url) => drain(await resourceAt(url).create({ ...params, stream: true })),
      (url) => resourceAt(url).stream(params).done(),
    ]) {
      expect(await isTransient(read, streaming(opening, error(type)))).toBe(is);
    }
  });

  test.for([
    ['Anthropic', 'api_error'],
    ['OpenAI', 'server_error'],
  ])("%s's 400 whose type is %s does not match", async ([name, type]) => {
    const create = (url) => resources[name][1](url).create(params);
    expect(await isTransient(create, json(400, { type: 'error', error: { type } }))).toBe(false);
    const own = Object.assign(new Error(), { error: { type, error: { type } } });
    expect(matches(own, transient)).toBe(false);
  });

  test("OpenAI's `.stream()` wraps a cut connection, which needs `causedBy`", async () => {
    const read = (url) => openai.at(url).chat.completions.stream(params).done();
    const error = await errorOf(read, cutAfter(openai.opening));
    expect([matches(error, transient), matches(error, causedBy(transient))]).toEqual([false, true]);
  });

  test.for(Object.keys(resources))(
    "`retryAfter` reads `retry-after-ms` from %s's error",
    async (name) => {
      const headers = { 'retry-after-ms': '12.5', 'x-should-retry': 'false' };
      const error = await errorOf(
        (url) => resources[name][1](url).create(params),
        json(429, {}, headers),
      );
      expect([matches(error, transient), retryAfter()(error, { attempts: 1 })]).toEqual([true, 13]);
    },
  );
});
