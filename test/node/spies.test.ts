import { mock } from 'node:test';
import { callbackify, promisify } from 'node:util';
import { Ensure, guard, Report, Rescue, Retry } from 'rescata';
import { expect, test, vi } from 'vitest';
import { Base, raise, thrownBy } from '../behaviour/probes.js';

test('spies work on a covered method, on its handler and on its parent', () => {
  const ensurer = vi.fn();
  @Ensure(ensurer)
  class Parent {
    @Rescue('recover')
    run() {
      raise(new Base());
    }
    recover() {}
  }
  @Report({ inherited: true, with: () => {} })
  class Child extends Parent {}
  const child = new Child();
  const spies = [Parent.prototype, Child.prototype, child].map((holder) => vi.spyOn(holder, 'run'));
  vi.spyOn(child, 'recover').mockReturnValue('mocked');
  expect(child.run()).toBe('mocked');
  for (const spy of [...spies, ensurer]) expect(spy).toHaveBeenCalledTimes(1);
});

test('a spy may give an inherited async method a plain result', () => {
  class Parent {
    async run() {}
  }
  @Report({ inherited: true, with: () => {} })
  class Child extends Parent {}
  vi.spyOn(Parent.prototype, 'run').mockReturnValue('plain');
  expect(new Child().run()).toBe('plain');
});

test("Vitest's spy on a view's method leaves the attempts as they were", () => {
  const get = vi.fn(() => raise(new Base()));
  const object = { get: () => get() };
  const view = guard(object, Retry());
  const attemptsOf = (target) => {
    get.mockClear();
    thrownBy(() => target.get());
    return get.mock.calls.length;
  };
  for (let round = 0; round < 3; round++) {
    const spy = vi.spyOn(view, 'get');
    expect(attemptsOf(view)).toBe(3);
    spy.mockRestore();
    expect([attemptsOf(view), attemptsOf(object)]).toEqual([3, 1]);
  }
});

test("node:test's spy leaves the attempts as they were, also through a view of a view", () => {
  for (const wrap of [
    (view) => view,
    (view) =>
      guard(
        view,
        Ensure(() => {}),
      ),
  ]) {
    const get = vi.fn(() => raise(new Base()));
    const view = wrap(guard({ get: () => get() }, Retry()));
    const spy = mock.method(view, 'get');
    thrownBy(() => view.get());
    spy.mock.restore();
    expect(get).toHaveBeenCalledTimes(3);
  }
});

test("a view's method keeps its rules inside `callbackify`, also under a spy on that", async () => {
  const api = guard(
    { load: async () => raise(new Base()) },
    Rescue(() => 'rescued'),
  );
  api.load = callbackify(api.load);
  expect(await promisify(api.load)()).toBe('rescued');
  const spy = vi.spyOn(api, 'load');
  expect(await promisify(api.load)()).toBe('rescued');
  expect(spy).toHaveBeenCalledTimes(1);
});

test("a view's generator keeps its rules under a spy", () => {
  const api = guard(
    {
      *rows() {
        yield 1;
        raise(new Base());
      },
    },
    Rescue(() => {}),
  );
  vi.spyOn(api, 'rows');
  expect([...api.rows()]).toEqual([1]);
});

test("two of node:test's spies on an own property, through a view of a view, leave the attempts", () => {
  const get = vi.fn(() => raise(new Base()));
  const view = guard(
    guard({ get: () => get() }, Retry()),
    Report(() => {}),
  );
  mock.method(view, 'get');
  mock.method(view, 'get');
  thrownBy(() => view.get());
  expect(get).toHaveBeenCalledTimes(3);
});

test("under Vitest's or node:test's spy, a view's generator runs its ensurer once", () => {
  for (const spyOn of [vi.spyOn, (...args) => mock.method(...args)]) {
    const ensurer = vi.fn();
    const api = guard(
      {
        *rows() {
          yield 1;
        },
      },
      Ensure(ensurer),
    );
    spyOn(api, 'rows');
    expect([[...api.rows()], ensurer.mock.calls.length]).toEqual([[1], 1]);
  }
});

test('a wrapper between two spies has the rules inside it', async () => {
  const api = guard(
    { load: async () => raise(new Base()) },
    Rescue(() => 'rescued'),
  );
  mock.method(api, 'load');
  api.load = callbackify(api.load);
  mock.method(api, 'load');
  expect(await promisify(api.load)()).toBe('rescued');
});

test.for([
  ['Vitest', (view, name) => vi.spyOn(view, name), (spy) => spy.mockRestore()],
  ['node:test', (view, name) => mock.method(view, name), (spy) => spy.mock.restore()],
])(
  "%s's spy on either name of a builder's method runs the rules once, and is restored",
  async ([, spyOn, restore]) => {
    for (const name of ['count', 'size']) {
      const count = async () => raise(new Base());
      const builder = { count, size: count, then() {} };
      const reporter = vi.fn();
      const view = guard(() => builder, Report({ with: reporter, once: false }))();
      expect(view.count).toBe(view.size);
      const spy = spyOn(view, name);
      await expect(view[name]()).rejects.toBeInstanceOf(Base);
      restore(spy);
      expect(reporter).toHaveBeenCalledTimes(1);
      expect([view.count === view.size, builder[name] === count]).toEqual([true, true]);
    }
  },
);

test('a spy on a member that a promise has from its class is restored, though it moved the member', () => {
  const promise = Object.assign(Promise.resolve(), { id: 1 });
  const view = guard(
    () => promise,
    Rescue(() => {}),
  )();
  const saved = view.catch;
  view.catch = vi.fn(saved);
  view.catch = saved;
  expect(promise.catch).toBe(Promise.prototype.catch);
});
