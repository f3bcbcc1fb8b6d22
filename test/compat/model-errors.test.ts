// What `transient` makes of the failures of the models' SDKs, inside a stream and outside.
import { once } from 'node:events';
import { connect } from 'node:http2';
import Anthropic from '@anthropic-ai/sdk';
import { InvokeModelWithResponseStreamCommand } from '@aws-sdk/client-bedrock-runtime';
import { buildSync } from 'esbuild';
import Groq from 'groq-sdk';
import OpenAI from 'openai';
import OpenAI7 from 'openai-7';
import { causedBy, matches } from 'rescata';
import { networkError, retryAfter, transient } from 'rescata/http';
import { describe, expect, test } from 'vitest';
import { rejectionOf, thrownBy } from '../behaviour/probes.js';
import { closedPort, serve } from '../node/loopback.js';
import { bedrock, converse, serveHttp2 } from './clients/bedrock.js';
import {
  anthropic,
  cutAfter,
  google,
  openai,
  openai7At,
  stallAfter,
  streaming,
} from './clients/model-streams.js';
import { json } from './http/scripted-server.js';
import { keepOnLoopback } from './http/sdk-grid.js';
import { errorOf, isTransient } from './http/verdicts.js';
import { load } from './load-example.js';
import { modules } from './setup.js';

keepOnLoopback();

async function drain(stream) {
  const events = [];
  for await (const event of stream) events.push(event);
}

describe('a streamed answer', () => {
  const params = { model: 'dummy', max_tokens: 1, messages: [] };
  const resources = {
    OpenAI: [openai, (url) => openai.at(url).chat.completions],
    'OpenAI 7': [openai, (url) => openai7At(url).chat.completions],
    Anthropic: [anthropic, (url) => anthropic.at(url).messages],
  };

  test.for([
    ['Anthropic', 'overloaded_error', true],
    ['Anthropic', 'api_error', true],
    ['Anthropic', 'rate_limit_error', true],
    ['Anthropic', 'timeout_error', true],
    ['Anthropic', 'invalid_request_error', false],
    ['Anthropic', 'billing_error', false],
    ['OpenAI', 'server_error', true],
    ['OpenAI', 'service_unavailable_error', true],
    ['OpenAI 7', 'service_unavailable_error', true],
    ['OpenAI', 'invalid_request_error', false],
    ['OpenAI', 'insufficient_quota', false],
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
    ['invalid_request_error', 'server_is_overloaded', true],
    [undefined, 'server_error', true],
    [undefined, 'slow_down', true],
    ['tokens', 'rate_limit_exceeded', true],
    ['too_many_requests', 'no_capacity', true],
    [undefined, 502, true],
    ['None', '429', true],
    [undefined, 400, false],
    [undefined, '400', false],
    [undefined, '5030', false],
    ['invalid_request_error', 'context_length_exceeded', false],
    [undefined, 'insufficient_quota', false],
    ['insufficient_quota', 'rate_limit_exceeded', false],
    ['insufficient_quota', '429', false],
  ])(
    "whether OpenAI's type %s with the code %j matches inside a stream: %s",
    async ([type, code, is]) => {
      for (const at of [openai.at, openai7At]) {
        const read = async (url) =>
          drain(await at(url).chat.completions.create({ ...params, stream: true }));
        expect(await isTransient(read, streaming(openai.opening, openai.error(type, code)))).toBe(
          is,
        );
      }
    },
  );

  test("such a code matches neither in a 400, nor on an error of the user's own", async () => {
    const error = { code: 'rate_limit_exceeded' };
    const create = (url) => openai.at(url).chat.completions.create(params);
    expect(await isTransient(create, json(400, { error }))).toBe(false);
    expect(matches(Object.assign(new Error(), { ...error, error }), transient)).toBe(false);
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

  test.for([
    [
      'openai 7',
      openai,
      (url) =>
        openai7At(url)
          .withOptions({ logLevel: 'off' })
          .chat.completions.create({ ...params, stream: true }),
    ],
    ["Google's SDK", google, google.open],
  ])(
    'in %s, a cut inside an event looks like a refusal, so neither matches',
    async ([, { text }, open]) => {
      const errorAfter = (body) => errorOf(async (url) => drain(await open(url)), streaming(body));
      const cut = await errorAfter(text('half').slice(0, 20));
      const refusal = await errorAfter('data: Invalid API key');
      expect(cut.message).toBe(refusal.message);
      expect([matches(cut, transient), matches(refusal, transient)]).toEqual([false, false]);
    },
  );

  test("a user's own bad JSON does not match", () => {
    expect(
      matches(
        thrownBy(() => JSON.parse('{')),
        transient,
      ),
    ).toBe(false);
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
      expect([matches(error, transient), retryAfter()(error, {}, 1)]).toEqual([true, 13]);
    },
  );
});

describe("a Stainless SDK's timeout", () => {
  const params = { model: 'dummy', max_tokens: 1, messages: [] };

  test("matches after Anthropic's `streamIdleTimeout`", async () => {
    const read = async (url) => {
      const client = anthropic.at(url).withOptions({ streamIdleTimeout: 200 });
      await drain(await client.messages.create({ ...params, stream: true }));
    };
    const error = await errorOf(read, stallAfter(anthropic.opening));
    expect(error).toBeInstanceOf(Anthropic.APIConnectionTimeoutError);
    expect(matches(error, networkError)).toBe(true);
  });

  test("matches after Anthropic's timeout on a body", async () => {
    const create = (url) => anthropic.at(url).messages.create(params, { timeout: 500 });
    const error = await errorOf(create, (response) =>
      response.writeHead(200, { 'content-type': 'application/json' }).write('{'),
    );
    expect([error.message, matches(error, networkError)]).toEqual([
      'Timed out reading the response body.',
      true,
    ]);
  });

  test.for([Anthropic, OpenAI, OpenAI7, Groq])(
    'matches whatever its words, and a cancellation does not (%#)',
    (Client) => {
      const words = { message: 'Too slow.' };
      expect(matches(new Client.APIConnectionTimeoutError(words), networkError)).toBe(true);
      for (const error of [
        new Client.APIUserAbortError(),
        new Client.APIUserAbortError(words),
        new Client.APIConnectionError(words),
      ]) {
        expect(matches(error, transient)).toBe(false);
      }
    },
  );

  test("does not match as a user's own class of that name", () => {
    expect(matches(new (class APIConnectionTimeoutError extends Error {})(), transient)).toBe(
      false,
    );
  });

  test("matches in a minified bundle: Anthropic's with any words, and OpenAI's with its own", async () => {
    const contents =
      "export { Anthropic } from '@anthropic-ai/sdk'; export { OpenAI } from 'openai';";
    const stdin = { contents, resolveDir: modules };
    const { outputFiles } = buildSync({
      stdin,
      bundle: true,
      minify: true,
      format: 'esm',
      platform: 'node',
      write: false,
    });
    const minified = await load(outputFiles[0].text);
    const waitForFile = (baseURL) =>
      new minified.OpenAI({ baseURL, apiKey: 'dummy' }).files.waitForProcessing('id', {
        pollInterval: 5,
        maxWait: 0,
      });
    for (const error of [
      new minified.Anthropic.APIConnectionTimeoutError({ message: 'Too slow.' }),
      new minified.OpenAI.APIConnectionTimeoutError({
        message: 'X.509 workload identity token exchange timed out.',
      }),
      await errorOf(waitForFile, json(200, { status: 'uploaded' })),
    ]) {
      expect(error.constructor.name).not.toMatch('Timeout');
      expect(matches(error, networkError)).toBe(true);
    }
  });
});

describe('Bedrock, over HTTP/2', () => {
  const conversing = async (url, signal) => drain(await converse(url, signal));
  async function invoking(url) {
    const command = new InvokeModelWithResponseStreamCommand({ modelId: 'dummy', body: '{}' });
    await drain((await bedrock.at(url).send(command)).body);
  }
  const answeringWith = (...events) =>
    serveHttp2((_request, response) => response.end(Buffer.concat(events)));

  test.for([
    ['internalServerException', true],
    ['serviceUnavailableException', true],
    ['throttlingException', true],
    ['modelStreamErrorException', true],
    ['modelTimeoutException', true, invoking],
    ['validationException', false],
  ])(
    "whether a stream's %s matches, as its first event or a later one: %s",
    async ([type, is, read = conversing]) => {
      for (const earlier of [[], [bedrock.opening]]) {
        const error = await rejectionOf(read(await answeringWith(...earlier, bedrock.error(type))));
        expect([matches(error, transient), matches(error, networkError)]).toEqual([is, false]);
      }
    },
  );

  test('a refused connection matches, and a TLS failure with the same code does not', async () => {
    const plain = await serve((_request, response) => response.end());
    const verdicts = [];
    for (const url of [await closedPort(), plain.replace('http', 'https')]) {
      const error = await rejectionOf(conversing(url));
      verdicts.push([error.code, matches(error, networkError), matches(error, transient)]);
    }
    expect(verdicts).toEqual([
      ['ERR_HTTP2_STREAM_CANCEL', true, true],
      ['ERR_HTTP2_STREAM_CANCEL', false, false],
    ]);
  });

  test('the same code does not match for a session that the caller has destroyed', async () => {
    const session = connect(await answeringWith());
    const failure = once(session.request(), 'error');
    session.destroy();
    const [error] = await failure;
    expect([error.code, matches(error, transient)]).toEqual(['ERR_HTTP2_STREAM_CANCEL', false]);
  });

  test('a stream that ends inside an event matches, and a cancellation does not', async () => {
    for (const earlier of [[], [bedrock.opening]]) {
      const cut = await answeringWith(...earlier, bedrock.closing.slice(0, 20));
      expect(matches(await rejectionOf(conversing(cut)), networkError)).toBe(true);
    }
    const controller = new AbortController();
    const silent = await serveHttp2(() => controller.abort());
    expect(matches(await rejectionOf(conversing(silent, controller.signal)), transient)).toBe(
      false,
    );
  });
});
