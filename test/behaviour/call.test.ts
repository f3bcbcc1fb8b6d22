import { assert } from 'chai';
import { Ensure, guard, Report, Rescue, Retry } from 'rescata';
import { test } from 'vitest';
import { fail, heard } from './probes.js';

test('every call that a handler or a listener gets can be read, but copies no `self` or `args`', async () => {
  const calls = [];
  const keep = (_first, call) => void calls.push(call);
  const logIn = guard(
    fail,
    Retry({ attempts: 2, report: keep }),
    Report(keep),
    Rescue(keep),
    Ensure(keep),
  );
  const receiver = { key: 'dummy-key' };
  const events = await heard(['retried', 'rescued'], () => logIn.call(receiver, 'dummy-password'));
  calls.push(...events.map(({ call }) => call));

  assert.lengthOf(calls, 7);
  for (const call of calls) {
    const { self, args } = call;
    assert.deepEqual([self, args], [receiver, ['dummy-password']]);
    const copies = [call, { ...call }, Object.getOwnPropertyDescriptors(call)];
    for (const key in call) copies.push(call[key]);
    assert.notInclude(JSON.stringify(copies), 'dummy');
  }
});

test('a call, and a clone of it, can be written to', () => {
  const call = guard(
    fail,
    Rescue((_error, given) => given),
  )();
  const clone = Object.create(Object.getPrototypeOf(call));
  const written = { self: 'other', args: [1] };
  for (const each of [call, clone]) Object.assign(each, written);
  assert.deepEqual([call.self, call.args, clone.self, clone.args], ['other', [1], undefined, []]);
});
