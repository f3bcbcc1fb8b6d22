import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { applyRules, Ensure, policy, Report, Rescue, Retry, subscribe } from 'rescata';
import { expect, test } from 'vitest';
import { interpret } from './model-generators.js';
import { classes, make, show } from './model.js';

const CASES = Number(process.env.MODEL_CASES ?? 3000);
const SEED = Number(process.env.MODEL_SEED ?? 1);

const errorClass = fc.constantFrom(...Object.keys(classes));
const rules = fc.array(
  fc.record({
    kind: fc.constantFrom('Rescue', 'Retry', 'Retry', 'Rescue', 'Report', 'Ensure'),
    in: fc.array(errorClass, { minLength: 1, maxLength: 2 }),
    attempts: fc.integer({ min: 1, max: 3 }),
    names: fc.constantFrom(true, true, false),
    gives: fc.constantFrom('a generator', 'a promise of one', 'a sync generator', 'an array'),
    on: fc.constantFrom(undefined, undefined, 'failure'),
    waits: fc.boolean(),
  }),
  { maxLength: 4 },
);

/** What one run of a body or a fallback does: it yields, may fail, and may fail in its `finally`. */
const part = fc.record({
  values: fc.constantFrom(0, 0, 0, 1, 2),
  fails: fc.option(errorClass, { freq: 4 }),
  cleanUp: fc.constantFrom(null, null, null, null, null, 'yield', 'Broad', 'Apart'),
});

const scenario = fc.record({
  scopes: fc
    .tuple(rules, rules, rules)
    .map((scopes) =>
      scopes.map((some, depth) => some.map((rule, at) => ({ ...rule, id: `${depth}.${at}` }))),
    ),
  isAsync: fc.boolean(),
  hasGeneratorArgument: fc.constantFrom(false, false, false, false, true),
  parts: fc.array(part, { minLength: 1, maxLength: 6, size: 'max' }),
  requests: fc.array(fc.constantFrom(...Array(6).fill('next'), 'throw', 'return'), {
    minLength: 4,
    maxLength: 8,
  }),
});

function stageFor(parts) {
  const log = [];
  let position = 0;
  function* play(who) {
    const id = `${who} #${position}`;
    const { values = 1, fails, cleanUp } = parts[position++] ?? {};
    log.push(id);
    try {
      for (let at = 0; at < values; at++) log.push(`${id} is sent ${yield `${id} value ${at}`}`);
      if (fails) throw make(fails, id);
      return `result of ${id}`;
    } finally {
      log.push(`${id} ends`);
      if (cleanUp === 'yield') yield `${id} last value`;
      // eslint-disable-next-line no-unsafe-finally -- users' generators do this too
      else if (cleanUp) throw make(cleanUp, `clean-up of ${id}`);
    }
  }
  async function* playAsync(who) {
    await null;
    return yield* play(who);
  }
  return { log, play, playAsync };
}

function decoratorFor(rule, stage, isAsync, isOnClass) {
  const note = (what, call) => stage.log.push(`${what} ${call.attempts} ${call.yielded}`);
  const perhapsLater = (action) => (isAsync && rule.waits ? setImmediate().then(action) : action());
  const where = isOnClass && { inherited: true };
  const matching = { ...where, in: rule.in.map((name) => classes[name]) };
  const fallback = () => stage[isAsync ? 'playAsync' : 'play'](`fallback ${rule.id}`);
  const gifts = {
    'a generator': fallback,
    'a promise of one': () => perhapsLater(fallback),
    'a sync generator': () => stage.play(`fallback ${rule.id}`),
    'an array': () => perhapsLater(() => [rule.id]),
  };
  const decorators = {
    Retry: () =>
      Retry({
        ...matching,
        ...(isOnClass && rule.names && { only: ['each'] }),
        attempts: rule.attempts,
        delay: false,
        before: () => perhapsLater(() => {}),
      }),
    Report: () =>
      Report({
        ...matching,
        with: (error, call) => note(`report ${rule.id} ${show(error)}`, call),
      }),
    Rescue: () =>
      Rescue({
        ...matching,
        with: (error, call) =>
          note(`rescue ${rule.id} ${show(error)}`, call) && gifts[rule.gives](),
      }),
    Ensure: () =>
      Ensure({
        ...where,
        on: rule.on,
        with: (_self, call) => perhapsLater(() => note(`ensure ${rule.id} ${call.outcome}`, call)),
      }),
  };
  return decorators[rule.kind]();
}

function build({ scopes, isAsync, hasGeneratorArgument }, stage) {
  const [own, ofClass, ofParent] = scopes.map((some, depth) =>
    some.map((rule) => decoratorFor(rule, stage, isAsync, depth > 0)),
  );
  const bodies = {
    *sync() {
      return yield* stage.play('body');
    },
    async *async() {
      return yield* stage.playAsync('body');
    },
  };
  const body = isAsync ? bodies.async : bodies.sync;
  class Parent {}
  class Feed extends Parent {}
  Parent.prototype.each = own.length
    ? policy(...own)(body, { kind: 'method', name: 'each' })
    : body;
  applyRules(Parent, ...ofParent);
  applyRules(Feed, ...ofClass);
  return new Feed().each(hasGeneratorArgument ? stage.play('argument') : []);
}

/** Makes the program's requests, one at a time, and logs each answer. */
async function drive({ parts, requests }, generatorFor) {
  const [stage, caller] = [stageFor(parts), { had: 0 }];
  const unsubscribe = subscribe(
    ['retried', 'recovered', 'gaveUp', 'rescued', 'escaped'],
    ({ type, reason, call }) =>
      stage.log.push(`${reason ?? type} ${call.attempts} ${call.yielded}`),
  );
  const generator = generatorFor(stage, caller);
  for (const [at, request] of requests.entries()) {
    const argument = request === 'throw' ? make('Narrow', `thrown in at ${at}`) : `argument ${at}`;
    if (request === 'return') caller.closedWith ??= argument;
    try {
      const { value, done } = await generator[request](argument);
      if (!done) caller.had++;
      stage.log.push(`${request} gives ${value} ${done}`);
    } catch (thrown) {
      stage.log.push(`${request} throws ${show(thrown)}`);
    }
  }
  unsubscribe();
  return stage.log;
}

test(
  `the library and a plain interpreter agree on ${CASES} generated iterations`,
  { timeout: 60_000 + CASES * 20 },
  async () => {
    const seen = { retried: 0, recovered: 0, stopped: 0, fallback: 0 };
    await fc.assert(
      fc.asyncProperty(scenario, async (program) => {
        const expected = await drive(program, (stage, caller) => interpret(program, stage, caller));
        expect(await drive(program, (stage) => build(program, stage))).toEqual(expected);
        for (const word of Object.keys(seen)) {
          if (expected.some((line) => line.startsWith(word))) seen[word]++;
        }
        // The registry holds classes by WeakRef, which lets go only once the event loop turns.
        await setImmediate();
      }),
      { seed: SEED, numRuns: CASES },
    );
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(CASES / 100);
  },
);
