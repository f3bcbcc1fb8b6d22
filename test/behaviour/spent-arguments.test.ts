import { assert } from 'chai';
import { guard, Rescue, Retry } from 'rescata';
import { test } from 'vitest';
import { Base, endsOf, fail, raise, rejectionOf, thrownBy } from './probes.js';

const retry = Retry({ in: Base, delay: 0 });

const streamOf = (text) =>
  new ReadableStream({
    start(controller) {
      controller.enqueue(new TextEncoder().encode(text));
      controller.close();
    },
  });

/** How retrying ends for a method that does this with its argument, and then fails. */
async function endAfter(use, argument) {
  const run = guard(async (given) => {
    await use(given);
    fail();
  }, retry);
  return (await endsOf(() => run(argument))).join();
}

const hold = () => {};

test('a web stream that was read, half read, cancelled or locked ends the retries', async () => {
  async function readOnce(stream) {
    const reader = stream.getReader();
    await reader.read();
    reader.releaseLock();
  }
  const readAll = (stream) => new Response(stream).text();
  for (const use of [
    readAll,
    readOnce,
    (stream) => stream.cancel(),
    (stream) => stream.getReader(),
  ]) {
    assert.strictEqual(await endAfter(use, streamOf('report')), 'spent');
  }
});

test('a body that was used or locked ends the retries, and any other does not', async () => {
  const request = () => new Request('http://127.0.0.1/', { method: 'POST', body: 'report' });
  for (const make of [request, () => new Response('report')]) {
    assert.strictEqual(await endAfter((message) => message.text(), make()), 'spent');
    assert.strictEqual(await endAfter(hold, make()), 'attempts');
    const used = make();
    await used.text();
    assert.strictEqual(await endAfter(hold, used), 'attempts');
  }
  const lock = ({ body }) => body.getReader();
  assert.strictEqual(await endAfter(lock, new Response(streamOf('report'))), 'spent');
});

test("a Blob, the platform's FormData and a function that opens a stream are sent again", async () => {
  const form = new FormData();
  form.set('file', new Blob(['report']));
  const send = (body) => new Response(body).text();
  for (const body of [form, new Blob(['report']), new Uint8Array(3)]) {
    assert.strictEqual(await endAfter(send, body), 'attempts');
  }
  assert.strictEqual(
    await endAfter(
      (open) => send(open()),
      () => streamOf('report'),
    ),
    'attempts',
  );
});

test('any iterator ends the retries, also inside an argument', async () => {
  const ids = [1, 2].values();
  const holders = [
    { ids },
    [ids],
    new Map([['ids', ids]]),
    new Set([ids]),
    { a: { b: [{ ids }] } },
  ];
  for (const argument of [ids, (function* () {})(), ...holders]) {
    assert.strictEqual(await endAfter(hold, argument), 'spent');
  }
  for (const argument of [[1, 2], new Set([1]), { next() {} }, { next: null }, null]) {
    assert.strictEqual(await endAfter(hold, argument), 'attempts');
  }
});

test("the attempt's own error goes on, from every kind of method and rule", async () => {
  const error = new Base();
  let attempts = 0;
  const work = () => {
    attempts++;
    raise(error);
  };
  @Retry({ only: 'underClass' })
  class Files {
    underClass() {
      work();
    }
    @retry
    sync() {
      work();
    }
    @retry
    promised() {
      return Promise.resolve().then(work);
    }
    @retry
    thenable() {
      return {
        then: (...callbacks) =>
          Promise.resolve()
            .then(work)
            .then(...callbacks),
      };
    }
    @retry
    *generator() {
      yield work();
    }
    @retry
    @Rescue((thrown) => thrown)
    rescued() {
      work();
    }
  }
  const [files, ids] = [new Files(), [1].values()];
  const outcomes = [
    thrownBy(() => files.underClass(ids)),
    thrownBy(() => files.sync(ids)),
    await rejectionOf(files.promised(ids)),
    await rejectionOf(files.thenable(ids)),
    thrownBy(() => files.generator(ids).next()),
    thrownBy(() => guard({ work }, retry).work(ids)),
    files.rescued(ids),
  ];
  assert.isTrue(outcomes.every((outcome) => outcome === error));
  assert.strictEqual(attempts, outcomes.length);
});

test("the search runs no getter, whatever the getter's name", async () => {
  const names = ['body', 'pipe', 'next', 'getReader', 'bodyUsed', 'arrayBuffer', Symbol.iterator];
  const asked = [];
  const options = new (class Options {})();
  for (const name of names) {
    Object.defineProperty(options, name, { enumerable: true, get: () => asked.push(name) });
  }
  assert.strictEqual(await endAfter(hold, { options, list: [Object.create(options)] }), 'attempts');
  assert.deepEqual(asked, []);
});

test('the search is bounded, and a large value hides no stream beside it', async () => {
  const ids = [1].values();
  const wide = (length) => Object.fromEntries(Array.from({ length }, (_, index) => [index, {}]));
  const cycle = {};
  Object.assign(cycle, { one: cycle, two: cycle });
  const table = { ...wide(2000), ids };
  const beyond = [
    cycle,
    { a: { b: { c: { d: { ids } } } } },
    [...Array(100).fill(0), ids],
    new Set([...Array(100).keys(), ids]),
    [wide(999), { ids }],
    table,
    table,
  ];
  for (const argument of beyond) assert.strictEqual(await endAfter(hold, argument), 'attempts');
  assert.strictEqual(await endAfter(hold, { rows: wide(999), table, ids }), 'spent');
});

test('an argument that cannot be looked into is passed over', async () => {
  assert.strictEqual(await endAfter(hold, Object.create(Map.prototype)), 'attempts');
});
