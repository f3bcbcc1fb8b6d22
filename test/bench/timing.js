export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The median of seven batches of at least 25 ms. `loop(count)` returns a sum of its results. */
export async function nanosecondsPer(loop) {
  const batch = async (count) => {
    const start = process.hrtime.bigint();
    globalThis.consumed = await loop(count);
    return Number(process.hrtime.bigint() - start);
  };
  // Many short calls first, so that the loop is compiled whole and not only in mid-run.
  for (let round = 0; round < 200; round++) await batch(100);
  let count = 1000;
  while ((await batch(count)) < 25e6) count *= 2;
  const times = [];
  for (let round = 0; round < 7; round++) times.push((await batch(count)) / count);
  return median(times);
}

export function printTable(header, lines) {
  for (const cells of [header, header.map(() => '---'), ...lines])
    console.log(`| ${cells.join(' | ')} |`);
  console.log();
}
