import { errAsync } from 'neverthrow';
import { guard, Retry } from 'rescata';
import { expect, test } from 'vitest';

test("neverthrow's ResultAsync is retried when awaited, but not through `map` or `match`", async () => {
  async function runsUnder(use) {
    let runs = 0;
    const retry = Retry({ until: (result) => result.isOk() });
    await use(guard(() => errAsync(++runs), retry)());
    return runs;
  }
  expect(await runsUnder((result) => result)).toBe(3);
  expect(await runsUnder((result) => result.map(String))).toBe(1);
  expect(await runsUnder((result) => result.match(String, String))).toBe(1);
});
