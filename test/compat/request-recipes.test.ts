// The manual's advice on requests and on their secrets.
import { inspect } from 'node:util';
import { BadGatewayException } from '@nestjs/common';
import axios from 'axios';
import { CircuitState } from 'cockatiel';
import got from 'got';
import ky from 'ky';
import { guard, limitRetries, Rescue, Retry } from 'rescata';
import { transient } from 'rescata/http';
import { expect, onTestFinished, test } from 'vitest';
import { rejectionOf } from '../behaviour/probes.js';
import { serve } from '../node/loopback.js';
import { loadExample } from './load-example.js';

test('a payment whose answer is lost is sent again with the same key, and the next has another', async () => {
  onTestFinished(limitRetries({ delay: 0 }));
  const keys = [];
  const url = await serve((request, response) => {
    if (keys.push(request.headers['idempotency-key']) === 1) request.socket.end();
    else response.writeHead(keys.length === 2 ? 503 : 200).end('paid');
  });
  const { pay } = await loadExample('docs/http.md', 'payments');
  expect([await pay(url), await pay(url)]).toEqual(['paid', 'paid']);
  expect(keys.map((key) => keys.indexOf(key))).toEqual([0, 0, 0, 3]);
});

test("a cancelled probe closes the recipe's breaker, and a failed one does not", async () => {
  onTestFinished(limitRetries({ attempts: 1 }));
  const url = await serve((_request, response) => response.writeHead(503).end());
  async function stateAfterProbe(init) {
    const { Rates, breaker } = await loadExample('docs/recipes.md', 'breaker', (code) =>
      code
        .replace('const breaker', 'export $&')
        .replace('10_000', '0')
        .replace('request(url)', 'request(url, arguments[1])'),
    );
    for (let call = 0; call < 5; call++) await new Rates().load(url);
    expect(breaker.state).toBe(CircuitState.Open);
    await Promise.allSettled([new Rates().load(url, init)]);
    return breaker.state;
  }
  expect(await stateAfterProbe({})).toBe(CircuitState.Open);
  expect(await stateAfterProbe({ signal: AbortSignal.abort() })).toBe(CircuitState.Closed);
});

test.for([
  ['got', got],
  ['ky', ky],
])("%s's own retries multiply ours, unless they are turned off", async ([, client]) => {
  let requests = 0;
  const url = await serve((_request, response) => response.writeHead(503).end(String(++requests)));
  async function requestsWith(options) {
    requests = 0;
    await rejectionOf(
      guard(async () => client(url, options).text(), Retry({ in: transient, attempts: 2 }))(),
    );
    return requests;
  }
  expect([await requestsWith({}), await requestsWith({ retry: { limit: 0 } })]).toEqual([6, 2]);
});

test("`as` keeps axios's Authorization header, unless `cause` is set to null as the manual does", async () => {
  const url = await serve((_request, response) => response.writeHead(500).end());
  const get = () => axios.get(url, { headers: { Authorization: 'Bearer dummy' } });
  const printed = async (rule) => inspect(await rejectionOf(guard(get, rule)()), { depth: 4 });
  const making = (Class, options) => Rescue({ as: () => new Class('failed', options) });
  expect(await printed(making(Error, {}))).toContain('Bearer dummy');
  expect(await printed(making(Error, { cause: null }))).not.toContain('Bearer dummy');
  expect(await printed(making(BadGatewayException, { cause: null }))).toContain('Bearer dummy');

  const { asBadGateway } = await loadExample('docs/production.md', 'secrets');
  expect(await printed(asBadGateway)).toContain('BadGatewayException: Try again later');
  expect(await printed(asBadGateway)).not.toContain('Bearer dummy');
});
