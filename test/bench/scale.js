// How cost grows with the work, and what stays on the heap. Needs --expose-gc.
import {
  applyRules,
  Ensure,
  guard,
  limitRetries,
  Report,
  Rescuable,
  Rescue,
  Retry,
} from '../../dist/rescata.js';
import { decorate } from './contenders.js';
import { median, nanosecondsPer, printTable } from './timing.js';

const failure = new RangeError();
const pause = () => new Promise((resolve) => setTimeout(resolve, 10));

async function heapUsed() {
  // A WeakRef holds its target until the current job ends.
  await pause();
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

class Root {}
applyRules(
  Root,
  Report(() => {}),
);

function defineClass() {
  class Service extends Root {
    run(input) {
      if (input % 100 === 0) throw new RangeError();
      return input;
    }
    release() {}
  }
  decorate(Service, [Retry({ attempts: 2 }), Ensure('release')]);
  applyRules(
    Service,
    Rescue(() => 0),
  );
  return Service;
}

async function millisecondsToDefine(count) {
  const times = [];
  for (let round = 0; round < 5; round++) {
    await heapUsed();
    const start = performance.now();
    globalThis.consumed = Array.from({ length: count }, defineClass);
    times.push(performance.now() - start);
  }
  return median(times);
}

/** A class whose method has this many rules, of which only the last matches. */
function classWithRules(errors) {
  const rules = [...errors, RangeError].map((error) => Rescue({ in: error, with: () => 0 }));
  return decorate(
    class {
      run(input) {
        if (input < 0) throw failure;
        return input;
      }
    },
    rules,
  );
}

const repeated = (action) =>
  nanosecondsPer((count) => {
    let last;
    for (let index = 0; index < count; index++) last = action(index);
    return last;
  });

async function ruleCosts(count) {
  const errors = Array.from({ length: count - 1 }, () => class extends Error {});
  const service = new (classWithRules(errors))();
  const firstErrors = Array.from({ length: 200 }, () => new (classWithRules(errors))());
  const start = performance.now();
  for (const fresh of firstErrors) fresh.run(-1);
  const first = ((performance.now() - start) * 1e6) / firstErrors.length;
  const declaring = await nanosecondsPer((total) =>
    Array.from({ length: Math.ceil(total / 100) }, () => classWithRules(errors).length),
  );
  return [
    declaring * 100,
    await repeated((index) => service.run(index)),
    await repeated(() => service.run(-1)),
    first,
  ];
}

async function millisecondsOf(action, count) {
  const times = [];
  for (let round = 0; round < 5; round++) {
    await heapUsed();
    const start = performance.now();
    await action(count, () => {});
    times.push(performance.now() - start);
  }
  return median(times);
}

/** The heap that is in use at the deepest call. */
async function megabytesOf(action, count) {
  const before = await heapUsed();
  let deepest;
  await action(count, async () => (deepest = await heapUsed()));
  return (deepest - before) / 1e6;
}

class Poller {
  polls = 0;
  async poll(count, atEnd) {
    await null;
    if (++this.polls < count) throw failure;
    await atEnd();
  }
}
applyRules(
  Poller,
  Rescue((_error, call) => call.self.poll(...call.args)),
);

class Link {
  async follow(count, atEnd) {
    await null;
    await (count > 1 ? new Link().follow(count - 1, atEnd) : atEnd());
  }
}
applyRules(Link, Rescue({ outermost: true, with() {} }));

async function deepRows() {
  const rows = [];
  for (const [title, action] of Object.entries({
    'a class rescuer that calls its method again, 10,000 and 100,000 times': (...args) =>
      new Poller().poll(...args),
    'a chain of 10,000 and 100,000 objects under `outermost`': (...args) =>
      new Link().follow(...args),
  })) {
    rows.push(
      growth(title, await millisecondsOf(action, 1e4), await millisecondsOf(action, 1e5), 'ms'),
      growth(
        'the same, heap at the deepest call',
        await megabytesOf(action, 1e4),
        await megabytesOf(action, 1e5),
        'MB',
      ),
    );
  }
  return rows;
}

/** `as`, on an error whose message lists this many email addresses. */
function translateMessage(count) {
  const error = new Error(`duplicates: ${'ada@example.com, '.repeat(count)}`);
  return microsecondsToTranslate(error, RangeError);
}

/** `as`, on an error that holds a response with this many items. */
function translateResponse(count) {
  const response = { data: Array.from({ length: count }, (_, id) => ({ id })) };
  return microsecondsToTranslate(Object.assign(new Error(), { response }), () => new RangeError());
}

async function microsecondsToTranslate(error, as) {
  const run = guard(() => Promise.reject(error), Rescue({ as }));
  async function repeat(count) {
    for (let done = 0; done < count; done++) await run().catch(() => {});
  }
  return ((await millisecondsOf(repeat, 100)) / 100) * 1000;
}

const growth = (title, small, large, unit) => [
  title,
  `${small.toFixed(1)} ${unit}`,
  `${large.toFixed(1)} ${unit}`,
  `${(large / small).toFixed(1)}×`,
];

const rounds = [];
for (let round = 0; round < 5; round++) rounds.push([await ruleCosts(10), await ruleCosts(100)]);
const [few, many] = rounds[0].map((costs, size) =>
  costs.map((_, cost) => median(rounds.map((round) => round[size][cost]))),
);
printTable(
  ['work', 'small', 'ten times as much', 'ratio'],
  [
    growth(
      'defining 1,000 and 10,000 classes',
      await millisecondsToDefine(1000),
      await millisecondsToDefine(10_000),
      'ms',
    ),
    growth('declaring 10 and 100 rules on a method', few[0] / 1000, many[0] / 1000, 'µs'),
    growth('a call that succeeds under them', few[1], many[1], 'ns'),
    growth('a call rescued by the last of them', few[2], many[2], 'ns'),
    growth("the method's first error, which sorts them", few[3] / 1000, many[3] / 1000, 'µs'),
    growth(
      '`as`, on a message with 10,000 and 100,000 email addresses',
      await translateMessage(1e4),
      await translateMessage(1e5),
      'µs',
    ),
    growth(
      'an `as` function, on a response with 100,000 and a million items',
      await translateResponse(1e5),
      await translateResponse(1e6),
      'µs',
    ),
    ...(await deepRows()),
  ],
);

class Plain extends class {} {
  field = 0;
}
class Adopted extends Rescuable() {
  field = 0;
}
printTable(
  ['constructing a subclass', 'ns'],
  [
    ['of a plain class', (await repeated(() => new Plain())).toFixed(1)],
    ['of `Rescuable()`', (await repeated(() => new Adopted())).toFixed(1)],
  ],
);

globalThis.consumed = undefined;
const service = new (defineClass())();
const later = guard(
  async (input) => service.run(input),
  Ensure(() => {}),
);
const heaps = [];
for (let million = 0; million < 10; million++) {
  for (let input = 0; input < 1e6; input++)
    globalThis.consumed = input % 10 ? service.run(input) : await later(input);
  heaps.push(await heapUsed());
}

/** The heap with 1,000 waiting calls after 1,000 caps have come and gone, against before them. */
async function growthUnderCaps() {
  const run = guard(
    () => Promise.reject(failure),
    Retry({ delay: 3_600_000 }),
    Rescue(() => 0),
  );
  const calls = Array.from({ length: 1000 }, () => run());
  const before = await heapUsed();
  for (let count = 0; count < 1000; count++) {
    limitRetries({ attempts: 2 })();
    await null;
  }
  const after = await heapUsed();
  const undo = limitRetries({ attempts: 1 });
  await Promise.all(calls);
  undo();
  return after / before;
}

const underCaps = await growthUnderCaps();
const before = await heapUsed();
const dropped = Array.from({ length: 1000 }, () => {
  const type = defineClass();
  const instance = new type();
  const error = new Error();
  guard(
    () => {
      throw error;
    },
    Report(Object),
    Rescue(() => instance.run(0)),
  )();
  return [type, instance, error].map((value) => new WeakRef(value));
}).flat();
await heapUsed();
await heapUsed();
const alive = dropped.filter((weak) => weak.deref()).length;
const total = dropped.splice(0).length;
printTable(
  ['memory', 'result'],
  [
    [
      'heap after 10 million calls, 1% failing, against after 1 million',
      `${(heaps.at(-1) / heaps[0]).toFixed(3)}×`,
    ],
    ['heap with 1,000 waiting calls after 1,000 caps, against before', `${underCaps.toFixed(3)}×`],
    ['dropped classes, instances and errors still alive', `${alive} of ${total}`],
    ['heap left per dropped class', `${Math.round(((await heapUsed()) - before) / 1000)} bytes`],
  ],
);
