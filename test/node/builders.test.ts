// Generated query builders in the hands of generated callers, bare and under rules.
import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { applyRules, Ensure, guard, Report, Rescue, Retry } from 'rescata';
import { expect, test } from 'vitest';
import { heard } from '../behaviour/probes.js';
import { idleRules, makeIdle } from './idle-rules.js';
import { unhandledRejections } from './rejections.js';

const SETTINGS = { seed: 1, numRuns: Number(process.env.MODEL_CASES ?? 3000) };

class ServerError extends Error {}
class NeverThrown extends Error {}

const design = fc.record({
  base: fc.constantFrom('object', 'Promise'),
  chaining: fc.constantFrom('in place', 'by copy'),
  secondRun: fc.constantFrom('runs', 'remembers', 'refuses'),
  hasClone: fc.boolean(),
});
const step = fc.constantFrom(
  ...['where', 'where, dropping the result', 'and.where', 'set', 'clone', 'embed', 'print'],
  ...['await', 'await', 'start', 'exec', 'iterate', 'cancel', 'pause'],
);
const scenario = fc.record({
  design,
  steps: fc.array(step, { maxLength: 7 }),
  failing: fc.array(fc.boolean(), { maxLength: 6 }),
});

/** Each request is logged as it arrives, and is answered a turn of the event loop later. */
function serverFor(failing, log) {
  let count = 0;
  return async (text, sender) => {
    const request = { text, sender, id: count, fails: failing[count++] === true };
    log.push({ request });
    await setImmediate();
    if (request.fails) throw Object.assign(new ServerError(text), { id: request.id });
    return { text, id: request.id };
  };
}

function builderFor({ base, chaining, secondRun, hasClone }, send) {
  class Builder extends (base === 'Promise' ? Promise : Object) {
    static [Symbol.species] = Promise;
    #clauses;
    #answer;
    #isCancelled = false;
    limit = 0;
    constructor(clauses) {
      super(() => {});
      this.#clauses = clauses;
    }
    get and() {
      return this;
    }
    #copy() {
      return Object.assign(new Builder([...this.#clauses]), { limit: this.limit });
    }
    clone = hasClone ? () => this.#copy() : undefined;
    where(clause) {
      const next = chaining === 'in place' ? this : this.#copy();
      next.#clauses.push(clause);
      return next;
    }
    text() {
      return `delete ${this.#clauses} limit ${this.limit}`;
    }
    cancel() {
      this.#isCancelled = true;
    }
    exec() {
      if (this.#isCancelled) return Promise.reject(new Error('cancelled'));
      if (this.#answer && secondRun === 'refuses') return Promise.reject(new Error('already run'));
      if (!this.#answer || secondRun === 'runs') this.#answer = send(this.text());
      return this.#answer;
    }
    then(...handlers) {
      return this.exec().then(...handlers);
    }
    async *[Symbol.asyncIterator]() {
      yield await send(`cursor for ${this.text()}`);
    }
  }
  return () => new Builder([]);
}

/** The log holds, in order, the server's requests, the caller's steps, and what it was told. */
async function play({ design, steps, failing }, cover) {
  const log = [];
  const send = serverFor(failing, log);
  const started = [];
  const told = (thenable) =>
    thenable.then(
      ({ text, id }) => log.push({ told: text, id }),
      ({ message, id }) => log.push({ error: message, id }),
    );

  let query = cover(builderFor(design, send))();
  for (const [index, step] of steps.entries()) {
    log.push({ step });
    if (step === 'where') query = query.where(index);
    if (step === 'where, dropping the result') query.where(index);
    if (step === 'and.where') query.and.where(index).and.where(-index);
    if (step === 'set') query.limit = index;
    if (step === 'clone') query = query.clone?.() ?? query;
    if (step === 'print') log.push({ printed: query.text() });
    if (step === 'embed') await told(send(`with (${query.text()})`));
    if (step === 'await') await told(query);
    if (step === 'start') started.push(told(query));
    if (step === 'exec') await told(query.exec());
    if (step === 'iterate')
      await told(
        query[Symbol.asyncIterator]()
          .next()
          .then(({ value }) => value),
      );
    if (step === 'cancel') query.cancel();
    if (step === 'pause') await setImmediate();
  }
  await Promise.all(started);
  log.push({ step: 'end' });
  for (let turn = 0; turn < 3; turn++) await setImmediate();
  return log;
}

const having = (log, ...keys) => log.filter((entry) => keys.some((key) => key in entry));
const sorted = (entries) => entries.map((entry) => JSON.stringify(entry)).sort();

async function holds(property, ...more) {
  const strays = await unhandledRejections(() =>
    fc.assert(fc.asyncProperty(scenario, ...more, property), SETTINGS),
  );
  expect(strays).toEqual([]);
}

test('under rules that match nothing, the caller and the server see what they see without', async () => {
  const rules = [
    Retry({ delay: false, in: NeverThrown }),
    Report({ in: NeverThrown, with() {} }),
    Rescue({ in: NeverThrown, with() {} }),
    Ensure(() => {}),
  ];
  await holds(async (given) => {
    const bare = await play(given, (method) => method);
    const covered = await play(given, (method) => guard(guard(method, ...rules), ...rules));
    expect(having(covered, 'request', 'printed')).toEqual(having(bare, 'request', 'printed'));
    // Answers that are due in the same turn may come in another order.
    expect(sorted(having(covered, 'told', 'error'))).toEqual(sorted(having(bare, 'told', 'error')));
  });
});

test('under Retry, only failed work is repeated, exactly, and the caller is told how it ended', async () => {
  let repeats = 0;
  await holds(async (given) => {
    const bare = await play({ ...given, failing: [] }, (method) => method);
    const log = await play(given, (method) => guard(method, Retry({ delay: false })));
    const requests = having(log, 'request').map(({ request }) => request);
    const asked = having(bare, 'request').map(({ request }) => request.text);

    // Each request is the next that the bare caller makes, or else repeats one that failed.
    const failed = [];
    for (const { text, fails } of requests) {
      if (failed.includes(text) && asked[0] !== text) failed.splice(failed.indexOf(text), 1);
      else expect(text).toBe(asked.shift());
      if (fails) failed.push(text);
    }
    expect(asked).toEqual([]);
    repeats += requests.length - having(bare, 'request').length;

    for (const [index, { step }] of log.entries()) {
      const stepsEnd = log.findIndex((entry, later) => later > index && 'step' in entry);
      const isQuiet = step === 'end' || (step === 'cancel' && given.design.chaining === 'in place');
      const next = log.slice(index, step === 'end' ? undefined : stepsEnd);
      if (isQuiet) expect(having(next, 'request')).toEqual([]);
    }

    // No request succeeds unseen, and no refusal to run twice takes the place of an error.
    const seen = having(log, 'told').map(({ id }) => id);
    for (const { id, fails } of requests) if (!fails) expect(seen).toContain(id);
    const refusals = (some) => some.filter(({ error }) => error === 'already run').length;
    expect(refusals(log)).toBeLessThanOrEqual(refusals(bare));
  });
  expect(repeats).toBeGreaterThan(SETTINGS.numRuns / 20);
});

test('each execution in which Retry has taken a failure ends in one recovery or one giving up', async () => {
  let ends = 0;
  await holds(async (given) => {
    let begun = 0;
    // It is asked once in each execution, at the first failure.
    const attempts = () => {
      begun++;
      return 3;
    };
    const events = await heard(['recovered', 'gaveUp'], () =>
      play(given, (method) => guard(method, Retry({ delay: false, attempts }))),
    );
    expect(events).toHaveLength(begun);
    ends += begun;
  });
  expect(ends).toBeGreaterThan(SETTINGS.numRuns / 20);
});

const actingRules = {
  Retry: (note) => Retry({ delay: false, in: ServerError, before: note('before') }),
  Report: (note) => Report(note('reported')),
  Rescue: (note) =>
    Rescue({
      in: ServerError,
      with: (...args) => {
        note('rescued')(...args);
        return { text: 'fallback' };
      },
    }),
  Ensure: (note) => Ensure((_self, call) => note(call.outcome)(call.thrown, call)),
};

/** Each puts a method under rules that act, and under rules that do not. */
const idlePlaces = {
  'on a calling method': (method, acting, idle) => guard(guard(method, ...acting), ...idle),
  'on a called method': (method, acting, idle) => guard(guard(method, ...idle), ...acting),
  'in the same scope': (method, acting, idle) => guard(method, ...idle, ...acting),
  'on the class'(method, acting, idle) {
    class Repository {}
    Repository.prototype.all = guard(method, ...acting);
    applyRules(Repository, ...idle);
    return () => new Repository().all();
  },
};

test('rules that do nothing change nothing that the other rules do with a builder', async () => {
  async function observe(given, kinds, cover) {
    const handled = [];
    const note = (word) => (error, call) => void handled.push([word, error?.id, call.attempts]);
    const log = await play(given, (method) =>
      cover(
        method,
        kinds.map((kind) => actingRules[kind](note)),
      ),
    );
    // Executions that overlap and get one error object are told apart by timing, as the manual says.
    const sharesErrors = given.design.secondRun === 'remembers' && given.steps.includes('start');
    return [
      having(log, 'request', 'printed'),
      sorted(having(log, 'told', 'error')),
      sharesErrors || sorted(handled),
    ];
  }
  await holds(
    async (given, kinds, idle, place) => {
      const alone = await observe(given, kinds, (method, acting) => guard(method, ...acting));
      const cover = (method, acting) => idlePlaces[place](method, acting, makeIdle(idle));
      expect(await observe(given, kinds, cover)).toEqual(alone);
    },
    fc.subarray(Object.keys(actingRules), { minLength: 1 }),
    idleRules,
    fc.constantFrom(...Object.keys(idlePlaces)),
  );
});
