// The manual's advice on requests, secrets, settings and other libraries' decorators.
import { inspect } from 'node:util';
import { BadGatewayException, Controller, Get, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import axios from 'axios';
import { CircuitState, noop, usePolicy } from 'cockatiel';
import { transformSync } from 'esbuild';
import got from 'got';
import ky from 'ky';
import { applyRules, guard, InvalidRuleError, limitRetries, Rescue, Retry } from 'rescata';
import { transient } from 'rescata/http';
import { expect, onTestFinished, test } from 'vitest';
import { fail, heard, rejectionOf, rescued } from '../behaviour/probes.js';
import { serve } from '../node/loopback.js';
import { decorate } from './decorate.js';
import { load, loadExample } from './load-example.js';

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

test("a '3' for the attempts fails only at the first failure, and skips the fallback", () => {
  const run = guard((work) => work(), Retry({ attempts: () => '3' }), Rescue(rescued));
  expect(run(() => 'loaded')).toBe('loaded');
  expect(() => run(fail)).toThrow(InvalidRuleError);
});

test('a minifier mangles `method` unless it keeps names', async () => {
  const source = `import { guard, Rescue } from 'rescata';
    class Users { find() { throw new Error(); } }
    export const find = () => guard(new Users(), Rescue(() => null)).find();`;
  async function labelWith(keepNames) {
    const { find } = await load(
      transformSync(source, { minify: true, format: 'esm', keepNames }).code,
    );
    return (await heard('rescued', find))[0].method;
  }
  expect([await labelWith(false), await labelWith(true)]).toEqual([
    expect.stringMatching(/^.\.find$/),
    'Users.find',
  ]);
});

test("cockatiel's `@usePolicy` replaces a default parameter", async () => {
  class Rates {
    load(currency = 'EUR') {
      return currency;
    }
  }
  decorate(Rates, 'load', usePolicy(noop));
  expect(await new Rates().load()).toHaveProperty('signal');
});

test('a wrapper between `@Retry` and a `@Rescue` below it turns the retry off', async () => {
  async function attemptsUnder(...decorators) {
    let attempts = 0;
    class Rates {
      async load() {
        attempts++;
        fail();
      }
    }
    decorate(Rates, 'load', ...decorators);
    await new Rates().load();
    return attempts;
  }
  expect(await attemptsUnder(Retry(), usePolicy(noop), Rescue(rescued))).toBe(1);
  expect(await attemptsUnder(usePolicy(noop), Retry(), Rescue(rescued))).toBe(3);
});

test('a class rule puts an inherited NestJS route first, unless it skips it or is on the parent', async () => {
  async function countWith(addRule) {
    class Parent {
      count() {
        return 'the count';
      }
      find() {
        return 'one user';
      }
    }
    decorate(Parent, 'count', Get('count'));
    decorate(Parent, 'find', Get(':id'));
    class Users extends Parent {}
    addRule(Users, Parent);
    Controller()(Users);
    class Application {}
    Module({ controllers: [Users] })(Application);
    const application = await NestFactory.create(Application, { logger: false });
    onTestFinished(() => application.close());
    await application.listen(0, '127.0.0.1');
    return (await fetch(`${await application.getUrl()}/count`)).text();
  }
  expect(await countWith((Users) => applyRules(Users, Retry({ only: 'find' })))).toBe('one user');
  expect(await countWith((Users) => applyRules(Users, Retry({ inherited: false })))).toBe(
    'the count',
  );
  expect(await countWith((_Users, Parent) => applyRules(Parent, Retry({ only: 'find' })))).toBe(
    'the count',
  );
});
