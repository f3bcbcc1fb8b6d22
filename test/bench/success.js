// Usage: node success.js [rounds] [words that a row's title must contain]
// Each measurement is this script again, in a process of its own, on this Node and on Node 24.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { node24 } from '../compat/node-24.js';
import { contenders, decorate } from './contenders.js';
import { nanosecondsPerCall, runOthers } from './calls.js';
import { median, printTable } from './timing.js';
import { wrappers } from './wrappers.js';

class Service {
  offset = 1;
  released = 0;
  latest;
  previous;
  release() {
    this.released++;
  }
}

class SyncService extends Service {
  run(input) {
    return input + this.offset;
  }
}

class AsyncService extends Service {
  async run(input) {
    await input;
    return input + this.offset;
  }
}

async function measure(name, title) {
  const { byHand, rules, isClassWide } = wrappers[title];
  const type = title.startsWith('async') ? AsyncService : SyncService;
  await runOthers(await contenders.rescata());
  const library = await import('../../dist/rescata.js');
  if (name === 'by hand') type.prototype.run = byHand(type.prototype.run);
  else if (isClassWide) library.applyRules(type, ...rules(library));
  else decorate(type, rules(library));
  return nanosecondsPerCall(new type());
}

const output = (node, ...args) => execFileSync(node, args, { encoding: 'utf8' }).trim();

function compare(node, title, rounds) {
  const script = fileURLToPath(import.meta.url);
  const names = ['by hand', 'rescata'];
  const round = () => names.map((name) => Number(output(node, script, 'measure', name, title)));
  const samples = Array.from({ length: rounds }, round);
  const [byHand, ours] = names.map((_, index) => median(samples.map((times) => times[index])));
  return { byHand, ours, ratio: ours / byHand };
}

const cellsOf = ({ byHand, ours, ratio }) => [
  `${byHand.toFixed(0)} ns`,
  `${ours.toFixed(0)} ns, ${ratio.toFixed(1)}×`,
];

if (process.argv[2] === 'measure') {
  console.log(await measure(...process.argv.slice(3)));
} else {
  const [rounds = 5, words = ''] = process.argv.slice(2);
  const nodes = [process.execPath, node24()];
  const versions = nodes.map((node) => output(node, '--version'));
  printTable(
    [
      'a call that succeeds',
      ...versions.flatMap((version) => [`by hand, ${version}`, `rescata, ${version}`]),
      'goal on Node 24',
    ],
    Object.entries(wrappers)
      .filter(([title]) => title.includes(words))
      .map(([title, { goal }]) => {
        const results = nodes.map((node) => compare(node, title, rounds));
        const verdict = results.at(-1).ratio <= goal ? 'holds' : 'MISSED';
        return [title, ...results.flatMap(cellsOf), `${goal}× ${verdict}`];
      }),
  );
}
