import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import {
  anything,
  applyRules,
  causedBy,
  Ensure,
  guard,
  lazy,
  limitRetries,
  policy,
  Report,
  Rescuable,
  Rescue,
  Retry,
  subscribe,
} from 'rescata';
import { expect, test } from 'vitest';
import { idleRules, makeIdle } from './idle-rules.js';
import { classes, HOUR, interpret, show, stageFor } from './model.js';

const CASES = Number(process.env.MODEL_CASES ?? 10_000);
const SEED = Number(process.env.MODEL_SEED ?? 1);

const matchers = {
  ...classes,
  anything,
  shape: { code: 'E' },
  causedBy: causedBy(classes.Narrow),
  'lazy Broad': lazy(() => classes.Broad),
  'lazy Narrow': lazy(() => classes.Narrow),
};
const maybe = (arbitrary, freq = 2) => fc.option(arbitrary, { nil: undefined, freq });
const rarely = (...values) =>
  fc.constantFrom(undefined, undefined, undefined, undefined, ...values);
const matcher = fc.constantFrom(...Object.keys(matchers));
const rules = fc.array(
  fc.record({
    kind: fc.constantFrom('Rescue', 'Rescue', 'Retry', 'Report', 'Ensure'),
    in: maybe(fc.array(matcher, { minLength: 1, maxLength: 2 }), 4),
    unless: rarely('Narrow', 'shape'),
    when: rarely('yes', 'no'),
    as: rarely(true),
    attempts: fc.integer({ min: 1, max: 3 }),
    before: fc.boolean(),
    reports: fc.boolean(),
    delays: fc.boolean(),
    on: rarely('success', 'failure'),
    select: rarely('only', 'except', 'own'),
    outermost: rarely(true, true),
    waits: fc.boolean(),
  }),
  { maxLength: 4 },
);
const method = fc.record({ rules, callsSuper: fc.boolean() });
const node = (method) => fc.record({ up: fc.nat(1), rules: maybe(rules, 3), method });
const scenario = fc
  .record({
    root: node(method),
    others: fc.array(node(maybe(method)), { maxLength: 4 }),
    back: fc.nat(1),
    rescuable: fc.boolean(),
    cap: maybe(fc.integer({ min: 1, max: 3 })),
    flavour: fc.constantFrom('sync', 'async', 'promise'),
    dialect: fc.constantFrom('standard', 'legacy'),
    script: fc.array(
      fc.constantFrom(
        'ok',
        'ok',
        'ok',
        ...Object.keys(classes),
        'coded',
        'wrapped',
        'aborted',
        'text',
        'undefined',
        'reused',
        'reused',
        'call run',
        'call aid',
        'call aid',
        'call aid elsewhere',
      ),
      { minLength: 2, maxLength: 12, size: 'max' },
    ),
  })
  .map(({ root, others, back, ...rest }) => {
    const named = (some, prefix) =>
      some?.map((rule, index) => ({ ...rule, id: `${prefix}.${index}` }));
    const tree = [root, ...others].map(({ up, rules, method }, id) => ({
      id,
      parent: id ? Math.max(0, id - 1 - up) : -1,
      rules: named(rules, `class${id}`),
      method: method && { ...method, rules: named(method.rules, `member${id}`) },
    }));
    return { ...rest, tree, target: Math.max(0, tree.length - 1 - back) };
  });

const callsOn = (self) => (name, elsewhere) => (elsewhere ? new self.constructor() : self)[name]();

function decoratorFor(rule, stage, { flavour, cap }, onClass) {
  const isAsync = flavour !== 'sync';
  const handler = (word) => (subject, call) => {
    const act = () =>
      stage.act(
        `${word} ${rule.id} ${call.outcome ?? show(subject)} ${call.attempts}`,
        callsOn(call.self),
      );
    return isAsync && rule.waits ? Promise.resolve().then(act) : act();
  };
  const reportAttempt = (error, { attempts }, { delay, maxAttempts }) =>
    stage.log.push(`attempt ${rule.id} ${show(error)} ${attempts} ${delay} ${maxAttempts}`);
  const selections = {
    only: { only: 'run' },
    except: { except: /^run$/ },
    own: { inherited: false },
  };
  const where = onClass && {
    inherited: true,
    ...selections[rule.select],
    outermost: rule.outermost,
  };
  if (rule.kind === 'Ensure') return Ensure({ ...where, on: rule.on, with: handler('ensure') });
  const options = {
    ...where,
    ...(rule.in && { in: rule.in.map((name) => matchers[name]) }),
    ...(rule.unless && { unless: matchers[rule.unless] }),
    when: rule.when && (() => rule.when === 'yes'),
  };
  if (rule.kind === 'Retry')
    return Retry({
      ...options,
      attempts: rule.attempts,
      before: rule.before ? handler('before') : undefined,
      delay: rule.delays && cap !== undefined ? HOUR : false,
      report: rule.reports ? reportAttempt : undefined,
    });
  if (rule.kind === 'Rescue')
    return Rescue({
      ...options,
      ...(rule.as ? { as: classes.Broad } : { with: handler('rescue') }),
    });
  return Report({
    ...options,
    with: (error, call) => stage.log.push(`report ${rule.id} ${show(error)} ${call.attempts}`),
  });
}

function bodyOf(who, parent, flavour, stage) {
  const bodies = {
    sync() {
      const own = stage.act(who, callsOn(this));
      return parent ? `${own} + ${parent.run.call(this)}` : own;
    },
    async async() {
      await null;
      const own = await stage.act(who, callsOn(this));
      return parent ? `${own} + ${await parent.run.call(this)}` : own;
    },
    promise() {
      return bodies.async.call(this);
    },
  };
  return bodies[flavour];
}

function build(program, stage) {
  const { tree, target, rescuable, flavour, dialect } = program;
  const types = [];
  for (const { id, parent, rules, method } of tree) {
    const Parent = types[parent] ?? (rescuable ? Rescuable() : Object);
    const type = class extends Parent {};
    if (id === 0) type.prototype.aid = bodyOf('aid 0', undefined, flavour, stage);
    if (method) {
      const parent = method.callsSuper && id > 0 ? Parent.prototype : undefined;
      const value = bodyOf(`run ${id}`, parent, flavour, stage);
      const descriptor = { value, writable: true, configurable: true };
      for (const rule of method.rules.toReversed()) {
        const decorator = decoratorFor(rule, stage, program, false);
        if (dialect === 'legacy') decorator(type.prototype, 'run', descriptor);
        else descriptor.value = decorator(descriptor.value, { kind: 'method', name: 'run' });
      }
      Object.defineProperty(type.prototype, 'run', descriptor);
    }
    const decorators = rules?.map((rule) => decoratorFor(rule, stage, program, true));
    for (const decorator of decorators?.length === 0
      ? [policy()]
      : (decorators ?? []).toReversed()) {
      decorator(type, dialect === 'legacy' ? undefined : { kind: 'class' });
    }
    types.push(type);
  }
  return new types[target]();
}

/** How many calls have met a cap in their first wait, and how many of those it has ended. */
const cappedWaits = { all: 0, ended: 0 };

async function observe({ script, cap }, isAsync, run) {
  const stage = stageFor(script);
  let removeCap;
  function addCap(failures) {
    removeCap = limitRetries({ attempts: cap, delay: 0 });
    cappedWaits.all++;
    if (failures >= cap) cappedWaits.ended++;
  }
  const unsubscribe = subscribe(
    ['retryScheduled', 'recovered', 'gaveUp'],
    ({ type, reason, delay, call }) => {
      if (type !== 'retryScheduled')
        stage.log.push(`${reason ?? type} in ${call.name} ${call.attempts}`);
      // The wait starts before this microtask.
      else if (delay > 0 && !removeCap) queueMicrotask(() => addCap(call.attempts));
    },
  );
  try {
    const result = run(stage);
    return { log: stage.log, returned: isAsync ? await result.then() : result };
  } catch (thrown) {
    return { log: stage.log, threw: show(thrown) };
  } finally {
    unsubscribe();
    removeCap?.();
  }
}

test(
  `the library and a plain interpreter agree on ${CASES} generated programs`,
  { timeout: 60_000 + CASES * 20 },
  async () => {
    const endings = { returned: 0, threw: 0 };
    await fc.assert(
      fc.asyncProperty(scenario, async (program) => {
        const expected = await observe(program, false, (stage) => interpret(program, stage));
        const actual = await observe(program, program.flavour !== 'sync', (stage) =>
          build(program, stage).run(),
        );
        expect(actual).toEqual(expected);
        endings['threw' in actual ? 'threw' : 'returned']++;
        // The registry holds classes by WeakRef, which lets go only once the event loop turns.
        await setImmediate();
      }),
      { seed: SEED, numRuns: CASES },
    );
    expect(Math.min(endings.returned, endings.threw)).toBeGreaterThan(CASES / 5);
    expect(Math.min(cappedWaits.ended, cappedWaits.all - cappedWaits.ended)).toBeGreaterThan(
      CASES / 500,
    );
  },
);

/** Each adds rules to a program, and makes its call. */
const idlePlaces = {
  // A first class rule would also bring the parents' rules, so this is a class that has some.
  'on a class'(instance, rules, { tree, target }) {
    let [node, type] = [tree[target], instance.constructor];
    while (node && !node.rules) [node, type] = [tree[node.parent], Object.getPrototypeOf(type)];
    if (node) applyRules(type, ...rules({ inherited: true }));
    return instance.run();
  },
  'on a calling method': (instance, rules) => guard(() => instance.run(), ...rules())(),
  'on a calling class'(instance, rules) {
    class Caller {
      run() {
        return instance.run();
      }
    }
    applyRules(Caller, ...rules());
    return new Caller().run();
  },
  'on a view': (instance, rules) => guard(instance, ...rules()).run(),
};

test(
  `rules that do nothing change none of ${CASES / 5} generated programs`,
  { timeout: 60_000 + CASES * 20 },
  async () => {
    const place = fc.constantFrom(...Object.keys(idlePlaces));
    await fc.assert(
      fc.asyncProperty(scenario, idleRules, place, async (program, idle, place) => {
        const run = (call) =>
          observe(program, program.flavour !== 'sync', (stage) => call(build(program, stage)));
        expect(
          await run((instance) =>
            idlePlaces[place](instance, (where) => makeIdle(idle, where), program),
          ),
        ).toEqual(await run((instance) => instance.run()));
        await setImmediate();
      }),
      { seed: SEED, numRuns: CASES / 5 },
    );
  },
);
