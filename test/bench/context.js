// What AsyncLocalStorage costs, on this Node and on Node 24. Each case gets a process of its own.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { applyRules, Ensure, Rescue } from '../../dist/rescata.js';
import { node24 } from '../compat/node-24.js';
import { median, nanosecondsPer, printTable } from './timing.js';

function serviceWith(...rules) {
  class Service {
    async run(input) {
      await input;
      return input;
    }
    release() {}
  }
  if (rules.length > 0) applyRules(Service, ...rules);
  return new Service();
}

const timeOf = (service) =>
  nanosecondsPer(async (count) => {
    let sum = 0;
    for (let input = 0; input < count; input++) sum += await service.run(input & 1023);
    return sum;
  });

const boundary = Rescue({ outermost: true, with: () => 0 });

const cases = {
  'a method without rules': () => timeOf(serviceWith()),
  'the same, after a call under `outermost` has ended': async () => {
    await serviceWith(boundary).run(0);
    return timeOf(serviceWith());
  },
  'the same, while such a call is under way': () => {
    void serviceWith(boundary).run(new Promise(() => {}));
    return timeOf(serviceWith());
  },
  'under a class-wide `@Rescue`': () => timeOf(serviceWith(Rescue(() => 0))),
  'the same, with `outermost`': () => timeOf(serviceWith(boundary)),
  'under a class-wide `@Ensure`': () => timeOf(serviceWith(Ensure('release'))),
};

const [title] = process.argv.slice(2);
if (title) {
  console.log(await cases[title]());
} else {
  const script = fileURLToPath(import.meta.url);
  const nodes = [process.execPath, node24()];
  const output = (node, ...args) => execFileSync(node, args, { encoding: 'utf8' }).trim();
  const titles = Object.keys(cases);
  const columns = nodes.map((node) => {
    const round = () => titles.map((each) => Number(output(node, script, each)));
    const rounds = Array.from({ length: 5 }, round);
    const times = titles.map((_, row) => median(rounds.map((times) => times[row])));
    return times.map((time) => `${time.toFixed(0)} ns, ${(time / times[0]).toFixed(1)}×`);
  });
  printTable(
    ['an async call that succeeds', ...nodes.map((node) => `Node ${output(node, '--version')}`)],
    titles.map((each, row) => [each, ...columns.map((column) => column[row])]),
  );
}
