// Usage: node generators.js [rounds] [the path of another build's rescata.js, to compare with]
// Generators that do not fail. Each measurement is this script again, in a process of its own.
import { execFileSync } from 'node:child_process';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { decorate } from './contenders.js';
import { median, nanosecondsPer, printTable } from './timing.js';

const kinds = {
  sync: {
    type: () =>
      class {
        *run(count) {
          for (let value = 0; value < count; value++) yield value;
        }
      },
    byHand: (run) =>
      function* (...args) {
        try {
          return yield* run.apply(this, args);
        } catch (error) {
          if (!(error instanceof RangeError)) throw error;
        }
      },
    read(service, calls, values) {
      let sum = 0;
      for (let call = 0; call < calls; call++)
        for (const value of service.run(values)) sum ^= value;
      return sum;
    },
  },
  async: {
    type: () =>
      class {
        async *run(count) {
          for (let value = 0; value < count; value++) yield value;
        }
      },
    byHand: (run) =>
      async function* (...args) {
        try {
          return yield* run.apply(this, args);
        } catch (error) {
          if (!(error instanceof RangeError)) throw error;
        }
      },
    async read(service, calls, values) {
      let sum = 0;
      for (let call = 0; call < calls; call++) {
        for await (const value of service.run(values)) sum ^= value;
      }
      return sum;
    },
  },
};

const WITH_RULES = 'with rules';

/** First runs other generators under rules, so that shared code has seen what an application shows it. */
async function coverWith(build, type) {
  const { Rescue } = await import(pathToFileURL(build));
  const cover = (each) => decorate(each, [Rescue({ in: RangeError, with: () => {} })]);
  for (let index = 0; index < 12; index++) {
    const kind = index % 2 ? 'async' : 'sync';
    const source = `return class { ${index % 2 ? 'async' : ''} *run() { yield ${index}; } }`;
    await kinds[kind].read(new (cover(new Function(source)()))(), 2000);
  }
  cover(type);
}

async function measure(kind, unit, way, build) {
  const { byHand, read } = kinds[kind];
  const type = kinds[kind].type();
  if (way === WITH_RULES) await coverWith(build, type);
  else type.prototype.run = byHand(type.prototype.run);
  const service = new type();
  return nanosecondsPer((count) =>
    unit === 'value' ? read(service, 1, count) : read(service, count, 1),
  );
}

function rowOf(kind, unit, rounds, builds) {
  const ways = [['by hand'], ...builds.map((build) => [WITH_RULES, build])];
  const script = [fileURLToPath(import.meta.url), 'measure', kind, unit];
  const round = () =>
    ways.map((way) => Number(execFileSync(process.execPath, [...script, ...way])));
  const samples = Array.from({ length: rounds }, round);
  const [byHand, ours, ...others] = ways.map((_, index) =>
    median(samples.map((all) => all[index])),
  );
  const beside = (time) => [`${time.toFixed(0)} ns`, `${(ours / time).toFixed(2)}×`];
  return [`${kind}, per ${unit}`, `${ours.toFixed(0)} ns`, ...[byHand, ...others].flatMap(beside)];
}

if (process.argv[2] === 'measure') {
  console.log(await measure(...process.argv.slice(3)));
} else {
  const [rounds = 15, ...others] = process.argv.slice(2);
  const builds = [fileURLToPath(new URL('../../dist/rescata.js', import.meta.url)), ...others];
  printTable(
    [
      'a generator that does not fail',
      'rescata',
      ...['by hand', ...others].flatMap((name) => [name, 'ratio to that']),
    ],
    Object.keys(kinds).flatMap((kind) =>
      ['value', 'call'].map((unit) => rowOf(kind, unit, rounds, builds)),
    ),
  );
}
