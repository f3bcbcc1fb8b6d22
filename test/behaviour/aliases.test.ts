// Libraries know an object by comparing two names of one method, so a view must keep them equal.
import { assert } from 'chai';
import { Ensure, guard, Rescue, Retry } from 'rescata';
import { test } from 'vitest';
import { Base, raise, rejectionOf, rescued } from './probes.js';

const rescue = Rescue({ in: Base, with: rescued });

/** A builder whose every run fails. Each key of `aliases` is another name for one of its methods. */
function queryWith(aliases, runs = []) {
  class Query {
    select() {
      return this;
    }
    where() {
      return this;
    }
    clone() {
      return { then: (...handlers) => this.exec().then(...handlers) };
    }
    cancel() {
      return Promise.reject(new Base('too late'));
    }
    async exec() {
      raise(new Base(`run ${runs.push('run')}`));
    }
    then(...handlers) {
      return this.exec().then(...handlers);
    }
  }
  for (const [alias, name] of Object.entries(aliases)) {
    Query.prototype[alias] = Query.prototype[name];
  }
  return new Query();
}

const cover = (object, ...rules) => guard(() => object, ...rules)();

test("two names of one method are equal on a builder's view, and on a view of that", () => {
  const view = cover(queryWith({ column: 'select', execute: 'exec', abort: 'cancel' }), rescue);
  for (const each of [view, cover(view, rescue)]) {
    assert.strictEqual(each.select, each.column);
    assert.strictEqual(each.exec, each.execute);
    assert.strictEqual(each.cancel, each.abort);
    assert.notStrictEqual(each.select, each.where);
    assert.strictEqual(each.column(), each);
  }
});

test("they are equal on a promise's view too", async () => {
  const json = () => 'body';
  const view = cover(Object.assign(Promise.resolve(), { json, parse: json }), rescue);
  assert.strictEqual(view.json, view.parse);
  assert.strictEqual(view.parse(), 'body');
});

test('a method that is copied to a new name is equal under both, on the object too', () => {
  const query = queryWith({});
  const view = cover(query, rescue);
  view.column = view.select;
  assert.deepEqual([view.column === view.select, query.column === query.select], [true, true]);
});

for (const aliasFirst of [true, false]) {
  const order = aliasFirst ? 'before' : 'after';

  /** Reads both names, in this order. */
  function primed(view, name) {
    for (const each of aliasFirst ? ['alias', name] : [name, 'alias']) void view[each];
    return view;
  }
  const viewWithAlias = (name, runs) =>
    primed(cover(queryWith({ alias: name }, runs), rescue), name);

  test(`\`then\`, \`exec\` and \`clone\` give the fallback, and an alias read ${order} them does not`, async () => {
    const uses = {
      then: (view, name) => view[name]((value) => value),
      exec: (view, name) => view[name](),
      clone: (view, name) => view[name]().then((value) => value),
    };
    for (const [name, use] of Object.entries(uses)) {
      assert.strictEqual(await use(viewWithAlias(name), name), 'rescued');
      assert.instanceOf(await rejectionOf(use(viewWithAlias(name), 'alias')), Base);
    }
  });

  test(`\`cancel\` meets no rule, and an alias read ${order} it does`, async () => {
    for (const [name, type] of Object.entries({ cancel: Base, alias: RangeError })) {
      const view = cover(queryWith({ alias: 'cancel' }), Rescue({ in: Base, as: RangeError }));
      assert.instanceOf(await rejectionOf(primed(view, 'cancel')[name]()), type);
    }
  });

  test(`a promise's \`catch\` sees the outcome, and its own alias read ${order} that sees the attempt`, async () => {
    const promise = Promise.reject(new Base());
    const view = primed(cover(Object.assign(promise, { alias: promise.catch }), rescue), 'catch');
    assert.strictEqual(await view.catch(() => 'failed'), 'rescued');
    assert.strictEqual(await view.alias(() => 'failed'), 'failed');
  });
}

test('a retry through either name for `exec` runs the query again', async () => {
  for (const name of ['exec', 'execute']) {
    const runs = [];
    const view = cover(queryWith({ execute: 'exec', clone: 'select' }, runs), Retry(), rescue);
    void view.exec;
    assert.deepEqual([await view[name](), runs.length], ['rescued', 3]);
  }
});

test('a wrapper over one name is undone by writing back what was read', () => {
  const query = queryWith({ column: 'select' });
  const view = cover(query, rescue);
  const saved = view.column;
  view.column = () => 'wrapped';
  assert.deepEqual([view.column(), view.select() === view], ['wrapped', true]);
  view.column = saved;
  assert.deepEqual([view.column === view.select, query.column === query.select], [true, true]);
});

test('a guarded object has a function for each name, as its rules go by name', () => {
  const names = [];
  const find = () => {};
  const view = guard(
    { find, get: find, fetch: find },
    Ensure({ only: ['find', 'get'], with: (_self, call) => names.push(call.name) }),
  );
  for (const name of ['fetch', 'find', 'get']) view[name]();
  assert.deepEqual(names, ['find', 'get']);
});

test('on a guarded builder, two names of one method are equal where the same rules apply to both', () => {
  const query = queryWith({ column: 'select', pick: 'select', clean: 'select' });
  const view = guard(query, Retry({ except: 'pick' }), Ensure('clean'));
  assert.strictEqual(view.column, view.select);
  assert.lengthOf(new Set([view.select, view.pick, view.clean, view.where]), 4);
});
