// What the matchers take for their own. test/compat has the grid of clients and failures.
import { getSystemErrorMap } from 'node:util';
import axios from 'axios';
import { causedBy, guard, Rescue } from 'rescata';
import { networkError, transient } from 'rescata/http';
import { firstValueFrom, NEVER, timeout } from 'rxjs';
import { expect, test } from 'vitest';
import { fail, Other, raise, rejectionOf, takes, thrownBy } from '../behaviour/probes.js';
import { closedPort, serve } from './loopback.js';

const matches = (thrown) =>
  [networkError, transient].map((matcher) => takes({ in: matcher }, thrown));

test('a refused connection matches both, and the handler gets the error that was thrown', async () => {
  for (const request of [fetch, axios.get]) {
    const error = await rejectionOf(request(await closedPort()));
    expect(matches(error)).toEqual([true, true]);
    expect(guard(raise, Rescue({ in: networkError, with: (given) => given }))(error)).toBe(error);
  }
});

test("an error that the user's code has wrapped needs `causedBy`", async () => {
  const url = await closedPort();
  const wrapped = await rejectionOf(guard(fetch, Rescue({ as: Other }))(url));
  const gathered = await rejectionOf(Promise.any([fetch(url)]));
  for (const error of [wrapped, gathered]) {
    expect([...matches(error), takes({ in: causedBy(networkError) }, error)]).toEqual([
      false,
      false,
      true,
    ]);
  }
});

test("a bug, another library's timeout, and a value that is no error match neither", async () => {
  const bug = thrownBy(() => undefined.length);
  const slow = await rejectionOf(firstValueFrom(NEVER.pipe(timeout(1))));
  for (const thrown of [bug, slow, undefined, null, 503, 'ECONNRESET']) {
    expect(matches(thrown)).toEqual([false, false]);
  }
});

test('an error whose reason is a revoked proxy matches neither, and goes on', async () => {
  const { proxy, revoke } = Proxy.revocable([], {});
  revoke();
  const error = await rejectionOf(fetch(await closedPort()));
  error.cause = proxy;
  const listed = Object.assign(new AggregateError([proxy]), { code: 'EINVAL' });
  const unreadable = Object.assign(new AggregateError([]), { code: 'EINVAL' });
  unreadable.errors = Object.defineProperty([], 0, { get: fail });
  for (const thrown of [error, proxy, listed, unreadable]) {
    expect(matches(thrown)).toEqual([false, false]);
  }
});

test('an error that is its own reason matches neither', async () => {
  const error = await rejectionOf(fetch(await closedPort()));
  error.cause = error;
  expect(matches(error)).toEqual([false, false]);
});

test("`transient` takes twelve statuses, from the error or its response, also on a user's own error", async () => {
  const url = await serve((request, response) => response.writeHead(request.url.slice(1)).end());
  const taken = [];
  for (let status = 400; status <= 531; status++) {
    // `fetch` itself fails at a 407.
    if (status === 407) continue;
    const response = await fetch(`${url}/${status}`);
    const own = [
      { status },
      { statusCode: status },
      { response },
      { response: { statusCode: status } },
    ];
    const errors = own.map((members) => Object.assign(new Other(), members));
    const answers = [...errors, await rejectionOf(axios.get(response.url))].map(matches);
    expect(answers).toEqual(Array(5).fill([false, answers[0][1]]));
    if (answers[0][1]) taken.push(status);
  }
  expect(taken).toEqual([408, 429, 500, 502, 503, 504, 520, 521, 522, 523, 524, 529]);
});

test("of the system's error codes, those of a network that is down or a peer that is gone match", () => {
  // Most of these cannot be provoked on loopback, so they come from Node's own list.
  const codes = Array.from(getSystemErrorMap().values(), ([code]) => code);
  const taken = codes.filter((code) => takes({ in: networkError }, { code }));
  expect(taken.sort().join(' ')).toBe(
    'EAI_AGAIN ECONNABORTED ECONNREFUSED ECONNRESET EHOSTDOWN EHOSTUNREACH ENETDOWN ENETUNREACH EPIPE ETIMEDOUT',
  );
});

test("a user's own error that looks a little like an SDK's keeps its own verdict", async () => {
  const cause = await rejectionOf(fetch(await closedPort()));
  const own = (members, options) => Object.assign(new Error('failed', options), members);
  const request = new Request('http://localhost/');
  for (const members of [
    { status: undefined },
    { status: undefined, headers: undefined },
    { status: 400, headers: undefined, error: undefined },
    { name: 'FetchError', request },
    { name: 'APIConnectionError' },
    { detail: cause, original: cause, error: cause, lastError: cause, exception: cause },
  ]) {
    expect(matches(own(members, { cause })), members).toEqual([false, false]);
  }
  for (const members of [{ name: 'TimeoutError' }, { message: 'Request timed out.' }]) {
    expect(matches(own(members))).toEqual([false, false]);
  }
  const outage = own({ name: 'HttpError', status: 500, request }, { cause: new RangeError() });
  expect(matches(outage)).toEqual([false, true]);
});

test('`transient` hides a shape below it, as only classes are put in order', () => {
  const rules = [transient, { status: 429 }].map((matcher, at) =>
    Rescue({ in: matcher, with: () => at }),
  );
  const limited = () => raise({ status: 429 });
  expect([guard(limited, ...rules)(), guard(limited, ...rules.toReversed())()]).toEqual([0, 1]);
});
