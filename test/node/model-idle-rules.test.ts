// A rule that does nothing changes nothing, in programs whose bodies and handlers start late calls.
import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { applyRules, Ensure, guard, Report, Rescue, Retry } from 'rescata';
import { expect, test } from 'vitest';
import { idleRules, makeIdle } from './idle-rules.js';
import { show } from './model.js';

const CASES = Number(process.env.MODEL_CASES ?? 10_000) / 5;
const SEED = Number(process.env.MODEL_SEED ?? 1);

const METHODS = ['a', 'b', 'c'];
const method = fc.constantFrom(...METHODS);
const selection = {
  only: fc.subarray(METHODS, { minLength: 1 }),
  outermost: fc.constantFrom(false, false, true),
};
// Each body and each handler takes the next step. A late call stands still until it is released.
const step = fc.record({
  calls: fc.option(method, { freq: 3 }),
  isLate: fc.boolean(),
  releases: fc.constantFrom(false, false, false, true),
  fails: fc.constantFrom(false, false, true),
});
const program = fc.record({
  rules: fc.array(
    fc.record({ kind: fc.constantFrom('Retry', 'Rescue', 'Report', 'Ensure'), ...selection }),
    { minLength: 1, maxLength: 3 },
  ),
  script: fc.array(step, { minLength: 4, maxLength: 14, size: 'max' }),
  idle: idleRules,
  idleSelection: fc.record(selection),
  idlePlace: fc.constantFrom('class', 'parent', 'methods'),
});

async function observe({ rules, script }, addIdleRules) {
  const [log, late] = [[], []];
  const settled = (promise) => promise.catch((error) => `threw ${show(error)}`);
  async function release() {
    for (const run of late.splice(0)) log.push(await run());
  }
  let position = 0;
  async function act(self, who) {
    const id = position++;
    const { calls, isLate, releases, fails } = script[id] ?? {};
    log.push(`${who} ${id}`);
    if (calls && isLate) {
      let open;
      const outcome = self[calls](new Promise((resolve) => (open = resolve)));
      late.push(() => {
        open();
        return settled(outcome);
      });
    } else if (calls) await self[calls]();
    if (releases) await release();
    if (fails) throw new Error(`e${id}`);
    return `result ${id}`;
  }

  class Parent {}
  class Service extends Parent {}
  for (const name of METHODS) {
    Service.prototype[name] = async function (gate) {
      await gate;
      return act(this, name);
    };
  }
  addIdleRules(Service, Parent);
  const decorators = rules.map(({ kind, ...selection }, at) => {
    const where = { ...selection, inherited: true };
    const handler = (_subject, call) => act(call.self, `${kind} ${at} of ${call.name}`);
    if (kind === 'Retry') return Retry({ ...where, attempts: 2, delay: false, before: handler });
    if (kind === 'Report') return Report({ ...where, with: (error) => log.push(`${at} ${error}`) });
    return { Rescue, Ensure }[kind]({ ...where, with: handler });
  });
  applyRules(Service, ...decorators);
  log.push(await settled(new Service().a()));
  while (late.length > 0) await release();
  return log;
}

function adderOf({ idle, idleSelection: { only, outermost }, idlePlace }) {
  const where = { only: new RegExp(only.join('|')), outermost, inherited: true };
  return (Service, Parent) => {
    if (idlePlace !== 'methods') {
      applyRules(idlePlace === 'class' ? Service : Parent, ...makeIdle(idle, where));
      return;
    }
    for (const name of only)
      Service.prototype[name] = guard(Service.prototype[name], ...makeIdle(idle));
  };
}

test(
  `rules that do nothing change none of ${CASES} programs with late calls`,
  { timeout: 60_000 + CASES * 20 },
  async () => {
    let withHandlers = 0;
    await fc.assert(
      fc.asyncProperty(program, async (given) => {
        const log = await observe(given, () => {});
        expect(await observe(given, adderOf(given))).toEqual(log);
        if (log.some((entry) => /^(Retry|Rescue|Ensure)/.test(entry))) withHandlers++;
        // The registry holds classes by WeakRef, which lets go only once the event loop turns.
        await setImmediate();
      }),
      { seed: SEED, numRuns: CASES },
    );
    expect(withHandlers).toBeGreaterThan(CASES / 4);
  },
);
