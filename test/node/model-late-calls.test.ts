// Generated trees of calls on one class, some of which outlive their callers.
import fc from 'fast-check';
import { applyRules, Ensure, Report, Rescue } from 'rescata';
import { expect, test } from 'vitest';

const CASES = Number(process.env.MODEL_CASES ?? 10_000) / 5;
const SEED = Number(process.env.MODEL_SEED ?? 1);

// A late call is started and not awaited. It stands still until some call `releases` it, or else
// until the first call has ended. So only one call moves at a time, and the order can be predicted.
const treeOf = (depth) =>
  fc.record({
    on: fc.constantFrom('this', 'this', 'this', 'another', 'the first'),
    isLate: fc.boolean(),
    releases: fc.constantFrom(false, false, true),
    fails: fc.boolean(),
    calls: depth === 0 ? fc.constant([]) : fc.array(treeOf(depth - 1), { maxLength: 2 }),
  });
const program = fc.record({
  rules: fc.array(
    fc.record({
      kind: fc.constantFrom('Rescue', 'Report', 'Ensure'),
      outermost: fc.constantFrom(true, true, false),
    }),
    { minLength: 1, maxLength: 4 },
  ),
  tree: treeOf(3),
});

/** What docs/classes.md says, in plain try/catch/finally. */
function predict({ rules, tree }) {
  const [log, late, first] = [[], [], {}];
  const heard = rules.map(() => new Set());
  const release = () => late.splice(0).forEach((run) => run());

  function begin(node, id, self, callers) {
    const hasOpenCaller = () => callers.some((caller) => caller.self === self && caller.isOpen);
    const isNested = hasOpenCaller();
    const call = { self, isOpen: true };
    const acting = (kind, skips) =>
      [...rules.keys()].filter((at) => rules[at].kind === kind && !(rules[at].outermost && skips));
    return function run() {
      try {
        node.calls.forEach((inner, index) => {
          const receiver = { this: self, another: {}, 'the first': first }[inner.on];
          const runInner = begin(inner, `${id}.${index}`, receiver, [call, ...callers]);
          if (inner.isLate) late.push(() => log.push(outcomeOf(runInner)));
          else runInner();
        });
        if (node.releases) release();
        if (node.fails) throw new Error(id);
        return `result of ${id}`;
      } catch (error) {
        for (const at of acting('Report', isNested && hasOpenCaller())) {
          if (!heard[at].has(error)) log.push(`Report ${at} in ${id}`);
          heard[at].add(error);
        }
        const [at] = acting('Rescue', isNested);
        if (at === undefined) throw error;
        log.push(`Rescue ${at} in ${id}`);
        return 'fallback';
      } finally {
        for (const at of acting('Ensure', isNested)) log.push(`Ensure ${at} in ${id}`);
        call.isOpen = false;
      }
    };
  }
  log.push(outcomeOf(begin(tree, '0', first, [])));
  while (late.length > 0) release();
  return log;
}

function outcomeOf(run) {
  try {
    return run();
  } catch (error) {
    return `error of ${error.message}`;
  }
}

async function observe({ rules, tree }) {
  const [log, late] = [[], []];
  const settled = (promise) => promise.catch((error) => `error of ${error.message}`);
  async function release() {
    for (const run of late.splice(0)) log.push(await run());
  }
  class Service {
    async run(node, id, gate) {
      await gate;
      for (const [index, inner] of node.calls.entries()) {
        const receiver = { this: this, another: new Service(), 'the first': first }[inner.on];
        let open;
        const closed = inner.isLate && new Promise((resolve) => (open = resolve));
        const outcome = receiver.run(inner, `${id}.${index}`, closed);
        if (inner.isLate)
          late.push(() => {
            open();
            return settled(outcome);
          });
        else await outcome;
      }
      if (node.releases) await release();
      if (node.fails) throw new Error(id);
      return `result of ${id}`;
    }
  }
  const decorators = rules.map(({ kind, outermost }, at) =>
    ({ Rescue, Report, Ensure })[kind]({
      outermost,
      helpers: true,
      with: (_subject, call) => {
        log.push(`${kind} ${at} in ${call.args[1]}`);
        return 'fallback';
      },
    }),
  );
  applyRules(Service, ...decorators);
  const first = new Service();
  log.push(await settled(first.run(tree, '0')));
  while (late.length > 0) await release();
  return log;
}

test(
  `the library and a plain interpreter agree on ${CASES} programs with calls that outlive their callers`,
  { timeout: 60_000 + CASES * 20 },
  async () => {
    let withLateFailure = 0;
    await fc.assert(
      fc.asyncProperty(program, async (given) => {
        const log = await observe(given);
        expect(log).toEqual(predict(given));
        if (log.some((entry) => entry.startsWith('error of 0.'))) withLateFailure++;
        // The registry holds classes by WeakRef, which lets go only once the event loop turns.
        await new Promise(setImmediate);
      }),
      { seed: SEED, numRuns: CASES },
    );
    expect(withLateFailure).toBeGreaterThan(CASES / 10);
  },
);
