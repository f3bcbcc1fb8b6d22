import axios from 'axios';
import fc from 'fast-check';
import { backoff, explain, guard, InvalidRuleError, limitRetries, Retry } from 'rescata';
import { retryAfter, transient } from 'rescata/http';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { fail, heard, raise, refuses, rejectionOf } from '../behaviour/probes.js';
import { serve } from './loopback.js';

const OTHERWISE = 777;
const call = { attempts: 1 };

beforeEach(() => {
  vi.setSystemTime('2030-11-06T08:49:30Z');
  // A zone that is not UTC, in which a date read as local time would be hours off.
  vi.stubEnv('TZ', 'Asia/Kolkata');
});
afterEach(() => vi.useRealTimers().unstubAllEnvs());

const waitFor = (value, options) =>
  retryAfter({ otherwise: OTHERWISE, ...options })({ headers: { 'retry-after': value } }, call, 1);

/** The waits that a rule with these options decides on, for a server that sends this header. */
async function waitsOf(request, header, options) {
  onTestFinished(limitRetries({ delay: 0 }));
  const url = await serve((_request, response) =>
    response.writeHead(503, { 'Retry-After': header }).end(),
  );
  const rule = Retry({
    in: transient,
    attempts: 2,
    delay: retryAfter({ otherwise: OTHERWISE }),
    ...options,
  });
  const events = await heard('retryScheduled', () => guard(request, rule)(url));
  return events.map(({ delay }) => delay);
}

test.for([
  ['2', 2000],
  ['0', 0],
  ['1.5', 1500],
  ['1.1', 1100],
  [['3', '9'], 3000],
  ['Wed, 06 Nov 2030 08:49:37 GMT', 7000],
  ['Wednesday, 06-Nov-30 08:49:37 GMT', 7000],
  ['Wed Nov  6 08:49:37 2030', 7000],
  [['Wed, 06 Nov 2030 08:49:37 GMT', 'Wed, 06 Nov 2030 08:49:59 GMT'], 7000],
  ['Sun, 06 Nov 1994 08:49:37 GMT', 0],
  ['3600', 60_000],
  ['soon', OTHERWISE],
])(
  'the header %j gives %i ms, from a response, an error or its response',
  async ([header, wait]) => {
    const throwing = (wrap) => async (url) =>
      raise(Object.assign(new Error(), wrap(await fetch(url))));
    for (const [request, options] of [
      [fetch, { until: ({ ok }) => ok }],
      [throwing((response) => ({ response }))],
      [throwing(({ status, headers }) => ({ status, headers }))],
      [(url) => axios.get(url)],
    ]) {
      expect(await waitsOf(request, header, options)).toEqual([wait]);
    }
  },
);

test('a plain object may have the name in any case, and a number or an array as the value', () => {
  const delay = retryAfter({ otherwise: OTHERWISE });
  for (const headers of [{ 'Retry-After': 2 }, { 'RETRY-AFTER': [' 2 ', '5'] }]) {
    expect(delay({ headers }, call, 1)).toBe(2000);
    expect(delay({ headers: { accept: '*/*' }, response: { headers } }, call, 1)).toBe(2000);
  }
});

test.for([
  '',
  '-1',
  '1e3',
  '0x10',
  '5 seconds',
  '1.',
  'Infinity',
  '2030-11-06T08:49:37Z',
  'Wed, 06 Nov 2030 08:49:37 PST',
  'Sun, 31 Nov 2030 08:49:37 GMT',
  'Wed, 06 Nov 2030 24:00:00 GMT',
  null,
  Symbol('header'),
  Object.create(null),
])('%o is no usable header', (value) => {
  expect(waitFor(value)).toBe(OTHERWISE);
});

test.for([
  [{ 'retry-after-ms': '250' }, 250],
  [{ 'Retry-After-Ms': ['20.4', '9'] }, 20],
  [{ 'retry-after-ms': '250', 'retry-after': '2' }, 2000],
  [{ 'retry-after-ms': '250', 'retry-after': '0' }, 0],
  [{ 'retry-after-ms': '250', 'retry-after': 'soon' }, 250],
  [{ 'retry-after-ms': '3600000' }, 60_000],
  [{ 'retry-after-ms': '-1' }, OTHERWISE],
  [{ 'retry-after-ms': 'Wed, 06 Nov 2030 08:49:37 GMT' }, OTHERWISE],
  [{ 'x-should-retry': 'true' }, OTHERWISE],
])(
  '`retry-after-ms` counts where there is no usable Retry-After: %j gives %i ms',
  async ([headers, wait]) => {
    const url = await serve((_request, response) => response.writeHead(503, headers).end());
    const delay = retryAfter({ otherwise: OTHERWISE });
    for (const error of [await fetch(url), await rejectionOf(axios.get(url)), { headers }]) {
      expect(delay(error, call, 1)).toBe(wait);
    }
  },
);

test('a `retry-after-ms` of 0 counts only at the first failure', () => {
  const [delay, error] = [
    retryAfter({ otherwise: OTHERWISE }),
    { headers: { 'retry-after-ms': '0' } },
  ];
  expect([delay(error, call, 1), delay(error, call, 2)]).toEqual([0, OTHERWISE]);
});

test('a year of two digits is at most 50 years ahead, and a leap second is allowed', () => {
  expect(waitFor('Wednesday, 06-Nov-80 08:49:37 GMT')).toBe(60_000);
  expect(waitFor('Friday, 06-Nov-81 08:49:37 GMT')).toBe(0);
  expect(waitFor('Wed, 06 Nov 2030 08:49:60 GMT')).toBe(30_000);
});

test('no wait is longer than `max`, not even that of `otherwise`', () => {
  expect(['1', '2', 'soon'].map((value) => waitFor(value, { max: 1000, otherwise: 5000 }))).toEqual(
    [1000, 1000, 1000],
  );
  expect(waitFor('3600', { max: Infinity })).toBe(3_600_000);
});

test('no header makes it throw, or give anything but a wait', () => {
  const digits = fc.nat(400).map((count) => '9'.repeat(count));
  const date = fc.date().map((each) => each.toUTCString());
  const value = fc.oneof(fc.anything({ withNullPrototype: true }), digits, date);
  fc.assert(
    fc.property(value, (header) => {
      const wait = waitFor(header, { max: Infinity });
      return Number.isFinite(wait) && wait >= 0;
    }),
    { seed: 1, numRuns: 2000 },
  );
  for (const error of [
    undefined,
    'text',
    { headers: { get: fail } },
    {
      get headers() {
        return fail();
      },
    },
  ]) {
    expect(retryAfter({ otherwise: OTHERWISE })(error, call, 1)).toBe(OTHERWISE);
  }
});

test('`otherwise` is `backoff()` if left out, and a function gets `this` and all three arguments', () => {
  const random = vi.spyOn(Math, 'random').mockReturnValue(0.5);
  onTestFinished(() => random.mockRestore());
  expect([retryAfter()({}, call, 3), retryAfter()({}, call, 2)]).toEqual([200, 100]);
  const [otherwise, self, error] = [vi.fn(() => 5), {}, new Error()];
  expect(retryAfter({ otherwise }).call(self, error, call, 4)).toBe(5);
  expect([otherwise.mock.contexts[0] === self, otherwise.mock.calls]).toEqual([
    true,
    [[error, call, 4]],
  ]);
});

test('a bad answer of `otherwise` is refused, with the error as the cause', async () => {
  const error = new Error();
  const run = guard(
    async () => raise(error),
    Retry({ delay: retryAfter({ otherwise: () => '5' }) }),
  );
  expect(await rejectionOf(run())).toMatchObject({
    message: expect.stringContaining("not '5'"),
    cause: error,
  });
});

test('bad options are refused', () => {
  for (const [options, sentence] of [
    [{ max: -1 }, '"max" of retryAfter() must be a number of milliseconds from 0, not -1'],
    [
      { otherwise: '5' },
      `"otherwise" of retryAfter() must be a finite number of milliseconds from 0 or a function, not '5'`,
    ],
    [
      { otherwise: backoff },
      '"otherwise" of retryAfter() is backoff itself, which makes a delay: write otherwise: backoff()',
    ],
    [{ maximum: 1 }, 'retryAfter() has no option "maximum"; its options are otherwise, max'],
    [1000, 'retryAfter() takes an object of options, not 1000'],
  ]) {
    refuses(() => retryAfter(options), sentence);
  }
});

test('without its parentheses it says so, and the error is kept', async () => {
  const error = new Error();
  const both = await rejectionOf(guard(async () => raise(error), Retry({ delay: retryAfter }))());
  expect([both.error instanceof InvalidRuleError, both.suppressed]).toEqual([true, error]);
  expect(both.message).toContain('write delay: retryAfter()');
});

test('`explain` shows the names', () => {
  class Rates {
    @Retry({ in: transient, delay: retryAfter() })
    async load() {}
  }
  expect(explain(Rates, 'load')).toContain('{ in: transient, delay: retryAfter, attempts: 3 }');
});

test.for(['0', '0.0001', 'Sun, 06 Nov 1994 08:49:37 GMT'])(
  "the header %j gives no wait at the rule's first failure, and `otherwise` after that",
  async (header) => {
    const waits = await waitsOf((url) => axios.get(url), header, { attempts: 4 });
    expect(waits).toEqual([0, OTHERWISE, OTHERWISE]);
  },
);

test('the shortest real wait is honoured every time', async () => {
  expect(await waitsOf((url) => axios.get(url), '0.001', { attempts: 3 })).toEqual([1, 1]);
});

test("another rule's failures do not use up the one wait of 0", async () => {
  const errors = [new RangeError(), { status: 503, headers: { 'retry-after': '0' } }];
  const run = guard(
    async () => errors.length > 0 && raise(errors.shift()),
    Retry({ in: RangeError, delay: 1 }),
    Retry({ in: transient, delay: retryAfter({ otherwise: OTHERWISE }) }),
  );
  expect((await heard('retryScheduled', run)).map(({ delay }) => delay)).toEqual([1, 0]);
});

test('a `max` below the header retries early, and one above `within` gives up', async () => {
  const waitsUnder = (max) =>
    waitsOf((url) => axios.get(url), '3600', { delay: retryAfter({ max }), within: 30_000 });
  expect([await waitsUnder(10_000), await waitsUnder(60_000)]).toEqual([[10_000], []]);
});

test("only Slack's `retryAfter` is read, as another client's may not be in seconds", () => {
  const delay = retryAfter({ otherwise: OTHERWISE });
  const waits = ['slack_webapi_rate_limited_error', 'rate_limited'].map((code) =>
    delay({ code, retryAfter: 2 }, call, 1),
  );
  expect(waits).toEqual([2000, OTHERWISE]);
});
