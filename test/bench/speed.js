// Usage: node speed.js [rounds] [words that a row's title must contain]
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { contenders } from './contenders.js';
import { rows } from './rows.js';
import { median, printTable } from './timing.js';

const [rounds = 7, words = ''] = process.argv.slice(2);
const measure = fileURLToPath(new URL('measure.js', import.meta.url));
const names = ['by hand', ...Object.keys(contenders)];
const shown = (time) => (time === undefined ? '' : time.toFixed(time < 100 ? 1 : 0));

const times = [];
const ratios = [];
for (const [title, { target, orWithin }] of Object.entries(rows)) {
  if (!title.includes(words)) continue;
  const samples = names.map(() => []);
  for (let round = 0; round < rounds; round++) {
    names.forEach((name, index) => {
      const output = execFileSync(process.execPath, [measure, name, title], { encoding: 'utf8' });
      if (output) samples[index].push(Number(output));
    });
  }
  const [byHand, ours, ...peers] = samples.map(median);
  const ratio = ours / Math.min(...peers.filter(Boolean));
  const holds = ratio <= target || ours - byHand <= orWithin;
  times.push([title, ...[byHand, ours, ...peers].map(shown)]);
  ratios.push([
    title,
    ratio ? `${ratio.toFixed(2)}×` : '',
    target || orWithin
      ? `${target ? `${target}×` : `${orWithin} ns`} ${holds ? 'holds' : 'MISSED'}`
      : '',
    `${shown(ours - byHand)} ns`,
  ]);
}

console.log(
  `Node ${process.version}, ${cpus().length} × ${cpus()[0].model}, median of ${rounds} processes\n`,
);
printTable(['ns per call', ...names], times);
printTable(['work', 'against the fastest peer', 'target', 'over hand-written'], ratios);
