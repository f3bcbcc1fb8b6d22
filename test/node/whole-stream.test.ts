import { getEventListeners, once } from 'node:events';
import { get } from 'node:http';
import { Readable } from 'node:stream';
import { InvalidRuleError, matches } from 'rescata';
import { networkError, transient, wholeStream } from 'rescata/http';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { readAll } from '../behaviour/iterating.js';
import { Base, raise, refuses, rejectionOf, sleep } from '../behaviour/probes.js';
import { serve } from './loopback.js';
import { unhandledRejections } from './rejections.js';

const never = new Promise(() => {});
const isFinal = (item) => item === 'end';
const reason = new Base('the caller left');

/** A client that ignores its signal. It yields the strings, awaits the promises and throws the errors. */
function clientOf(...script) {
  const client = { opened: 0, isClosed: false };
  async function* items() {
    try {
      for (const step of script) {
        if (step instanceof Error) throw step;
        if (typeof step === 'string') yield step;
        else await step();
      }
    } finally {
      client.isClosed = true;
    }
  }
  client.open = (signal) => {
    client.opened++;
    client.signal = signal;
    return items();
  };
  return client;
}

function expectNetworkError(thrown, code) {
  expect(thrown).toBeInstanceOf(Error);
  expect([thrown.code, matches(thrown, networkError), matches(thrown, transient)]).toEqual([
    code,
    true,
    true,
  ]);
}

afterEach(() => vi.useRealTimers());

test('it opens the stream at the first next(), and does not abort one that ends well', async () => {
  const client = clientOf('a', 'b');
  const stream = wholeStream(client.open);
  await sleep();
  expect(client.opened).toBe(0);
  const reading = readAll(stream);
  expect(client.opened).toBe(1);
  expect(await reading).toEqual({ values: ['a', 'b'], returned: undefined });
  expect(client.signal.aborted).toBe(false);
});

test('a stream that is closed before its first next() is never opened', async () => {
  const client = clientOf('a');
  await wholeStream(client.open).return();
  expect(client.opened).toBe(0);
});

test.for([
  ['a Node stream', () => Readable.from(['a', 'end'])],
  ['a promise of a web stream', async () => Readable.toWeb(Readable.from(['a', 'end']))],
  ['a thenable', () => ({ then: (resolve) => resolve(clientOf('a', 'end').open()) })],
])('it reads %s', async ([, open]) => {
  const options = { idle: undefined, signal: undefined, isFinal };
  expect(await readAll(wholeStream(open, options))).toEqual({ values: ['a', 'end'] });
});

describe('`isFinal`', () => {
  test('lets later items pass, and is not asked about them', async () => {
    const asked = [];
    const options = { isFinal: (item) => asked.push(item) && isFinal(item) && 'stop' };
    expect(await readAll(wholeStream(clientOf('a', 'end', 'usage').open, options))).toEqual({
      values: ['a', 'end', 'usage'],
    });
    expect(asked).toEqual(['a', 'end']);
  });

  test.for([[[]], [['a']]])('makes an error of a stream that ends after %j', async ([items]) => {
    const { values, thrown } = await readAll(wholeStream(clientOf(...items).open, { isFinal }));
    expect(values).toEqual(items);
    expectNetworkError(thrown, 'ERR_STREAM_ENDED_EARLY');
  });

  test('may throw, which ends the request', async () => {
    const client = clientOf('a', 'b');
    const { thrown } = await readAll(wholeStream(client.open, { isFinal: () => raise(reason) }));
    expect(thrown).toBe(reason);
    expect([client.signal.aborted, client.isClosed]).toEqual([true, true]);
  });

  test('must not return a promise, which would make any item the final one', async () => {
    const options = { isFinal: () => Promise.resolve(false) };
    const { thrown } = await readAll(wholeStream(clientOf('a').open, options));
    expect(thrown).toBeInstanceOf(InvalidRuleError);
    expect(thrown.message).toMatch('"isFinal" of wholeStream() must not return a promise');
  });
});

describe('after the final item', () => {
  const reset = Object.assign(new Error('reset'), { code: 'ECONNRESET' });

  test.for([
    ['a stall', () => never],
    ['a lost connection', reset],
  ])('%s is still an error, as more may have been coming', async ([, ending]) => {
    const client = clientOf('a', 'end', 'usage', ending);
    const outcome = await readAll(wholeStream(client.open, { idle: 20, isFinal }));
    expect([outcome.values, client.signal.aborted]).toEqual([['a', 'end', 'usage'], true]);
    expect(matches(outcome.thrown, networkError)).toBe(true);
  });

  test('a generator that returns at that item is spared a connection that stays open', async () => {
    const client = clientOf('a', 'end', () => never);
    async function* answer() {
      for await (const item of wholeStream(client.open, { isFinal })) {
        yield item;
        if (isFinal(item)) return;
      }
    }
    expect([await readAll(answer()), client.signal.aborted]).toEqual([
      { values: ['a', 'end'] },
      true,
    ]);
  });
});

describe('`idle`', () => {
  test.for([
    ['to open', () => never, []],
    ['for its first item', clientOf(() => never).open, []],
    ['for a later item', clientOf('a', () => never).open, ['a']],
  ])('limits the wait for a stream %s', async ([, open, values]) => {
    vi.useFakeTimers();
    let outcome, signal;
    const stream = wholeStream((given) => open((signal = given)), { idle: 1000, isFinal });
    void readAll(stream).then((read) => (outcome = read));
    await vi.advanceTimersByTimeAsync(999);
    expect([outcome, signal.aborted]).toEqual([undefined, false]);
    await vi.advanceTimersByTimeAsync(1);
    expect(outcome.values).toEqual(values);
    expectNetworkError(outcome.thrown, 'ERR_STREAM_STALLED');
    expect([signal.reason, vi.getTimerCount()]).toEqual([outcome.thrown, 0]);
  });

  test('limits the wait for the end of a stream that has no final item', async () => {
    const { values, thrown } = await readAll(
      wholeStream(clientOf('a', () => never).open, { idle: 1 }),
    );
    expect([values, thrown.code]).toEqual([['a'], 'ERR_STREAM_STALLED']);
  });

  test('that passes on a fake clock just after an item gives the items or a stall', async () => {
    vi.useFakeTimers();
    for (let microtasks = 0; microtasks < 40; microtasks++) {
      const reading = readAll(wholeStream(clientOf('a', 'b').open, { idle: 1000 }));
      for (let count = 0; count < microtasks; count++) await null;
      vi.advanceTimersByTime(1000);
      const { values, thrown } = await reading;
      expect(thrown?.code ?? values.join()).toBeOneOf(['a,b', 'ERR_STREAM_STALLED']);
    }
  });

  test("is counted for each wait, and leaves out the reader's time", async () => {
    vi.useFakeTimers();
    const pause = () => sleep(999);
    const client = clientOf(pause, 'a', pause, 'b', pause);
    const stream = wholeStream((signal) => pause().then(() => client.open(signal)), { idle: 1000 });
    const items = [];
    async function read() {
      for await (const item of stream) await sleep(items.push(item) * 5000);
    }
    await Promise.all([read(), vi.runAllTimersAsync()]);
    expect(items).toEqual(['a', 'b']);
  });

  test.for([undefined, Infinity, 2 ** 32])(
    'of %s lets a stream be silent for a day',
    async (idle) => {
      vi.useFakeTimers();
      const reading = readAll(wholeStream(clientOf(() => sleep(86_400_000), 'a').open, { idle }));
      await vi.advanceTimersByTimeAsync(86_400_000);
      expect([await reading, vi.getTimerCount()]).toEqual([{ values: ['a'] }, 0]);
    },
  );

  test('closes a stream that opens too late, and one whose item comes too late', async () => {
    const cancelled = [];
    const source = new ReadableStream({ cancel: () => cancelled.push('cancelled') });
    const client = clientOf(() => sleep(30), 'a', 'b');
    for (const open of [() => sleep(30).then(() => source), client.open]) {
      expect((await readAll(wholeStream(open, { idle: 1 }))).values).toEqual([]);
    }
    await vi.waitFor(() => expect([cancelled, client.isClosed]).toEqual([['cancelled'], true]));
  });
});

describe('`signal`', () => {
  test('that has aborted already keeps the stream from opening', async () => {
    const [client, signal] = [clientOf('a'), AbortSignal.abort(reason)];
    expect((await readAll(wholeStream(client.open, { signal }))).thrown).toBe(reason);
    expect([client.opened, getEventListeners(signal, 'abort')]).toEqual([0, []]);
  });

  test.for([
    ['never opens', () => never],
    ['ignores it', clientOf(() => never).open],
    ['ends quietly', (signal) => clientOf(() => once(signal, 'abort')).open()],
    [
      'throws an error of its own',
      (signal) => clientOf(() => once(signal, 'abort'), new Error()).open(),
    ],
  ])('throws its reason, if the client %s', async ([, open]) => {
    const controller = new AbortController();
    let request;
    const stream = wholeStream((signal) => open((request = signal)), { signal: controller.signal });
    const reading = readAll(stream);
    await sleep();
    expect(await unhandledRejections(() => controller.abort(reason))).toEqual([]);
    expect((await reading).thrown).toBe(reason);
    expect(request.reason).toBe(reason);
  });

  test('ends the request at once while the reader is busy, and the next next() throws', async () => {
    const [client, controller] = [clientOf('a', 'b'), new AbortController()];
    const stream = wholeStream(client.open, { signal: controller.signal });
    await stream.next();
    controller.abort(reason);
    await sleep();
    expect([client.signal.aborted, client.isClosed]).toEqual([true, true]);
    expect(await rejectionOf(stream.next())).toBe(reason);
  });

  test('has one listener for all the streams that are open, and none afterwards', async () => {
    const { signal } = new AbortController();
    const streams = Array.from({ length: 20 }, () => wholeStream(clientOf('a').open, { signal }));
    await Promise.all(streams.map((stream) => stream.next()));
    expect(getEventListeners(signal, 'abort')).toHaveLength(1);
    await Promise.all(streams.map((stream) => stream.next()));
    expect(getEventListeners(signal, 'abort')).toEqual([]);
  });

  test('holds on to a stream that is dropped without `return()`, and closes it when it aborts', async () => {
    const controller = new AbortController();
    const { signal } = controller;
    const client = clientOf('a', 'b');
    const state = () => [client.isClosed, getEventListeners(signal, 'abort').length];
    await wholeStream(client.open, { signal }).next();
    await sleep(0);
    expect(state()).toEqual([false, 1]);
    controller.abort(reason);
    await sleep(0);
    expect(state()).toEqual([true, 0]);
  });
});

describe('however it ends', () => {
  const failure = new Base('of the source');
  const leave = (how) => async (stream) => {
    await stream.next();
    return how(stream).catch((thrown) => thrown);
  };
  const thrownIn = async (stream) => (await readAll(stream)).thrown;

  test.for([
    ['a break', ['a', 'b'], leave((stream) => stream.return()), { done: true }],
    ['a throw() into it', ['a', 'b'], leave((stream) => stream.throw(failure)), failure],
    ["the source's error", ['a', failure], thrownIn, failure],
    ['an early end', ['a'], thrownIn, expect.any(Error)],
  ])(
    '%s closes the source, aborts the request and leaves nothing',
    async ([, script, end, given]) => {
      vi.useFakeTimers();
      const [client, { signal }] = [clientOf(...script), new AbortController()];
      expect(await end(wholeStream(client.open, { signal, idle: 1000, isFinal }))).toEqual(given);
      expect([client.isClosed, client.signal.aborted]).toEqual([true, true]);
      expect([getEventListeners(signal, 'abort'), vi.getTimerCount()]).toEqual([[], 0]);
    },
  );

  test("the source's own error goes on as the same value", async () => {
    for (const open of [() => raise(failure), async () => raise(failure), clientOf(failure).open]) {
      expect(await thrownIn(wholeStream(open, { idle: 1000, isFinal }))).toBe(failure);
    }
  });

  test.for([
    ['hangs', () => never],
    ['rejects', async () => raise(failure)],
    ['throws', () => raise(failure)],
    ['is missing', undefined],
  ])('a break is not held up by a source whose return() %s', async ([, close]) => {
    const iterator = { next: () => ({ value: 'a' }), return: close };
    const stream = wholeStream(() => ({ [Symbol.asyncIterator]: () => iterator }));
    await stream.next();
    const leaving = async () => expect(await stream.return()).toEqual({ done: true });
    expect(await unhandledRejections(leaving)).toEqual([]);
  });

  test('a source that fails after its stall leaves no rejection unhandled', async () => {
    const late = () => sleep(10).then(() => raise(failure));
    for (const open of [late, clientOf(late).open]) {
      const reading = async () =>
        expect(await thrownIn(wholeStream(open, { idle: 1 }))).not.toBe(failure);
      expect(await unhandledRejections(reading)).toEqual([]);
    }
  });
});

describe.for([
  ['fetch', async (url, signal) => (await fetch(url, { signal })).body],
  [
    'node:http',
    (url, signal) =>
      new Promise((resolve, reject) => get(url, { signal }, resolve).on('error', reject)),
  ],
])('over %s', ([, open]) => {
  test.for(['a stall', 'a break', 'an abort'])('%s closes the connection', async (ending) => {
    let closed;
    const url = await serve((_request, response) => {
      closed = once(response, 'close');
      response.write('first');
    });
    const controller = new AbortController();
    const options = { signal: controller.signal, idle: ending === 'a stall' ? 1000 : Infinity };
    const stream = wholeStream((signal) => open(url, signal), options);
    const rejections = await unhandledRejections(async () => {
      expect(Buffer.from((await stream.next()).value).toString()).toBe('first');
      if (ending === 'a break') await stream.return();
      if (ending === 'an abort') setTimeout(() => controller.abort(reason));
      const { thrown } = await readAll(stream);
      if (ending === 'a stall') expectNetworkError(thrown, 'ERR_STREAM_STALLED');
      else expect(thrown).toBe(controller.signal.reason);
      await closed;
    });
    expect(rejections).toEqual([]);
  });
});

const IDLE = '"idle" of wholeStream() must be a number of milliseconds above 0, not';

test.for([
  [{ idle: 0 }, `${IDLE} 0`],
  [{ idle: NaN }, `${IDLE} NaN`],
  [{ idle: '5' }, `${IDLE} '5'`],
  [{ isFinal: true }, '"isFinal" of wholeStream() must be a function, not true'],
  [
    { isFinal: async () => true },
    '"isFinal" of wholeStream() must not be async: nothing would await its answer',
  ],
  [
    { signal: new AbortController() },
    '"signal" of wholeStream() must be an AbortSignal, not an object',
  ],
  [{ timeout: 5 }, 'wholeStream() has no option "timeout"; its options are idle, isFinal, signal'],
  [5, 'wholeStream() takes an object of options, not 5'],
])('the options %o are refused at the call', ([options, message]) => {
  refuses(() => wholeStream(clientOf().open, options), message);
});

test('a stream in place of the function that opens one is refused at the call', () => {
  refuses(
    () => wholeStream(clientOf().open()),
    'The first argument of wholeStream() must be a function that opens the stream, not an object',
  );
});

test.for([
  [null, 'null'],
  [['a'], "['a']"],
])('a function that gives %j is refused, and its request is aborted', async ([given, shown]) => {
  let request;
  const { thrown } = await readAll(wholeStream(async (signal) => (request = signal) && given));
  expect(thrown).toBeInstanceOf(InvalidRuleError);
  expect(thrown.message).toBe(
    `The function in wholeStream() must give an async iterable, not ${shown}`,
  );
  expect(request.aborted).toBe(true);
});
