// What a class rule's handler costs in a sync call, against the same rule on the method.
// Each measurement is this script again, in a process of its own, on this Node and on Node 24.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { applyRules, Ensure, Rescue } from '../../dist/rescata.js';
import { node24 } from '../compat/node-24.js';
import { nanosecondsPerCall, runOthers } from './calls.js';
import { contenders, decorate } from './contenders.js';
import { median, printTable } from './timing.js';

const failure = new RangeError();

async function serviceUnder(place, makeRule, fails) {
  class Service {
    released = 0;
    run(input) {
      if (fails) throw failure;
      return input + 1;
    }
    release() {
      this.released++;
    }
  }
  await runOthers(await contenders.rescata());
  if (place === 'class') applyRules(Service, makeRule({ only: 'run' }));
  else decorate(Service, [makeRule({})]);
  return new Service();
}

const rescuing = (where) => Rescue({ ...where, in: RangeError, with: () => -1 });
const ensuring = (where) => Ensure({ ...where, with: 'release' });

/** Measured before the loop's caller yields, while all that the calls have queued is still there. */
function megabytesHeld(service) {
  const heapUsed = () => {
    globalThis.gc();
    return process.memoryUsage().heapUsed;
  };
  const before = heapUsed();
  for (let input = 0; input < 1e6; input++) service.run(input);
  return (heapUsed() - before) / 1e6;
}

const timesOf = (onMethod, onClass) => [
  `${onMethod.toFixed(0)} ns`,
  `${onClass.toFixed(0)} ns, ${(onClass / onMethod).toFixed(1)}×`,
];

const rows = {
  'a call that `@Rescue` rescues': {
    measure: async (place) => nanosecondsPerCall(await serviceUnder(place, rescuing, true)),
    cellsOf: timesOf,
  },
  'a success under `@Ensure`, by name': {
    measure: async (place) => nanosecondsPerCall(await serviceUnder(place, ensuring)),
    cellsOf: timesOf,
  },
  'heap held by a million of those in one loop': {
    measure: async (place) => megabytesHeld(await serviceUnder(place, ensuring)),
    cellsOf: (...sizes) => sizes.map((size) => `${Math.max(0, size).toFixed(1)} MB`),
  },
};

const [title, place] = process.argv.slice(2);
if (title) {
  console.log(await rows[title].measure(place));
} else {
  const script = fileURLToPath(import.meta.url);
  const nodes = [process.execPath, node24()];
  const output = (node, ...args) => execFileSync(node, args, { encoding: 'utf8' }).trim();
  const places = ['method', 'class'];
  const compare = (node, each) => {
    const round = () => places.map((at) => Number(output(node, '--expose-gc', script, each, at)));
    const rounds = Array.from({ length: 5 }, round);
    return places.map((_, index) => median(rounds.map((figures) => figures[index])));
  };
  printTable(
    [
      'sync',
      ...nodes.flatMap((node) => places.map((at) => `on the ${at}, ${output(node, '--version')}`)),
    ],
    Object.entries(rows).map(([each, { cellsOf }]) => [
      each,
      ...nodes.flatMap((node) => cellsOf(...compare(node, each))),
    ]),
  );
}
