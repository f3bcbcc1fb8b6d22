// The failures that `transient` takes although their status does not say so, from the real SDKs.
import { DynamoDBClient, GetItemCommand } from '@aws-sdk/client-dynamodb';
import { GetObjectCommand, S3Client } from '@aws-sdk/client-s3';
import { Octokit } from 'octokit';
import { guard, matches, Retry } from 'rescata';
import { retryAfter, transient } from 'rescata/http';
import Stripe from 'stripe';
import Stripe14 from 'stripe-14';
import { describe, expect, test } from 'vitest';
import { awsAt } from './clients/aws.js';
import { stripeAt } from './clients/stripe.js';
import { answering, json, reset } from './http/scripted-server.js';
import { keepOnLoopback } from './http/sdk-grid.js';
import { errorOf, isTransient } from './http/verdicts.js';
import { modules } from './setup.js';

keepOnLoopback();

// The SDK does not export these lists.
const { THROTTLING_ERROR_CODES, TRANSIENT_ERROR_CODES } = await import(
  `${modules}/@smithy/core/dist-es/submodules/retry/service-error-classification/constants.js`
);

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

  test('an error that the service marks as `$retryable` matches as a 400', async () => {
    const error = await errorOf(getItem, named('ReplicatedWriteConflictException'));
    expect([error.$retryable, matches(error, transient)]).toEqual([{}, true]);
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
  expect([matches(error, transient), retryAfter()(error, {}, 1)]).toEqual([true, 1000]);
  expect(await isTransient(getUser, json(403, { message: 'Forbidden' }))).toBe(false);

  const response = await fetch((await answering(limited)).url);
  const own = { status: 403, response: { headers: Object.fromEntries(response.headers) } };
  expect(matches(own, transient)).toBe(false);
});
