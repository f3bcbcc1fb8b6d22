// What stays on the heap while `wholeStream` reads a million items. Needs --expose-gc.
import { wholeStream } from '../../dist/http.js';
import { printTable } from './timing.js';

const ITEMS = 1_000_000;

async function* items() {
  for (let count = 1; count <= ITEMS; count++) yield { count };
}

const { signal } = new AbortController();
const options = { signal, idle: 30_000, isFinal: ({ count }) => count === ITEMS };
const heaps = [];
for await (const { count } of wholeStream(items, options)) {
  if (count !== ITEMS / 10 && count !== ITEMS) continue;
  globalThis.gc();
  heaps.push(process.memoryUsage().heapUsed);
}

printTable(
  ['`wholeStream`, with every option', 'ratio'],
  [['the heap at item 1,000,000, against that at item 100,000', (heaps[1] / heaps[0]).toFixed(3)]],
);
