import { flow } from 'mobx';
import { guard, Rescue } from 'rescata';
import { expect, test } from 'vitest';
import { readAll } from '../behaviour/iterating.js';
import { fail } from '../behaviour/probes.js';
import { openai, streaming } from './clients/model-streams.js';
import { answering } from './http/scripted-server.js';

test("the iteration goes on with an SDK's stream that a rescuer gives", async () => {
  const { url } = await answering(
    streaming(openai.text('from '), openai.text('backup'), openai.closing),
  );
  async function* answer() {
    yield fail();
  }
  const backup = () =>
    openai.at(url).chat.completions.create({ model: 'dummy', messages: [], stream: true });
  const { values } = await readAll(guard(answer, Rescue(backup))());
  expect(values.map(({ choices }) => choices[0].delta.content).join('')).toBe('from backup');
});

test("any other value is the result of MobX's `flow`", async () => {
  function* load() {
    return yield Promise.resolve().then(fail);
  }
  expect(
    await flow(
      guard(
        load,
        Rescue(() => ['cached']),
      ),
    )(),
  ).toEqual(['cached']);
});
