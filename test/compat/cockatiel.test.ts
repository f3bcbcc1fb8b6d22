// Rules beside cockatiel's policies and its decorator.
import { join } from 'node:path';
import {
  BrokenCircuitError,
  circuitBreaker,
  ConsecutiveBreaker,
  handleAll,
  noop,
  usePolicy,
} from 'cockatiel';
import { guard, Rescue, Retry } from 'rescata';
import { expect, test } from 'vitest';
import { fail, rescued } from '../behaviour/probes.js';
import { serve } from '../node/loopback.js';
import { run, writeFiles } from '../package/commands.js';
import { compilers } from './compilers.js';
import { decorate } from './decorate.js';
import { output } from './setup.js';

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

test('a cockatiel circuit breaker works inside our rules', async () => {
  let requests = 0;
  const url = await serve((_request, response) => response.writeHead(503).end(String(++requests)));
  const breaker = circuitBreaker(handleAll, {
    halfOpenAfter: 60_000,
    breaker: new ConsecutiveBreaker(2),
  });
  const load = guard(
    () => breaker.execute(async () => Promise.reject(new Error(await (await fetch(url)).text()))),
    Retry({ unless: BrokenCircuitError, attempts: 5 }),
    Rescue({ in: BrokenCircuitError, with: (_error, call) => `open at attempt ${call.attempts}` }),
  );
  expect([await load(), await load(), requests]).toEqual([
    'open at attempt 3',
    'open at attempt 1',
    2,
  ]);
});

test("an async method under cockatiel's @usePolicy gives a promise when our signal has aborted", () => {
  const source = `
    import { noop, usePolicy } from 'cockatiel';
    import { Rescue, Retry } from 'rescata';
    const signal = AbortSignal.abort(new Error('stopped'));
    class Service {
      @Retry({ signal }) @usePolicy(noop) async load() {}
      @Rescue(() => 'rescued') @Retry({ signal }) @usePolicy(noop) async find() {}
    }
    console.log(await new Service().load().catch(String), await new Service().find().then(String));`;
  const folder = writeFiles(join(output, 'cockatiel'), {
    'main.js': compilers.tsc(source, 'legacy'),
  });
  expect(run(folder, process.execPath, 'main.js')).toBe('Error: stopped rescued\n');
});
