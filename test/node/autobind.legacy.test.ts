import { boundMethod } from 'autobind-decorator';
import { Ensure, explain, Rescue, Retry } from 'rescata';
import { expect, test } from 'vitest';
import { fail, refuses } from '../behaviour/probes.js';

const self = Rescue((_error, call) => call.self);

test('rules above @boundMethod cover the method, in one scope, and it stays bound', () => {
  const log = [];
  class Form {
    @Ensure((_self, call) => log.push(call.outcome, call.attempts))
    @self
    @Retry()
    @boundMethod
    submit() {
      fail();
    }
  }
  const [form, other] = [new Form(), new Form()];
  const { submit } = form;
  expect([log, form.submit === submit]).toEqual([[], true]);
  expect(submit()).toBe(form);
  expect(log).toEqual(['rescued', 3]);
  expect(other.submit.call(form)).toBe(other);
  expect(Form.prototype.submit.call(form)).toBe(form);
  expect(explain(Form, 'submit')).toContain('@Retry');
});

test('they cover a static method, a call through super, and work below it too', () => {
  class Parent {
    @self
    @boundMethod
    static make() {
      fail();
    }
    @self
    @boundMethod
    above() {
      fail();
    }
    @boundMethod
    @self
    below() {
      fail();
    }
  }
  class Child extends Parent {
    viaSuper() {
      return super.above();
    }
  }
  const child = new Child();
  const [{ make }, { below }] = [Parent, child];
  expect(make()).toBe(Parent);
  expect(below()).toBe(child);
  expect(child.viaSuper()).toBe(child);
});

test('a getter that leaves a plain property, or caches by itself, gives one covered function', () => {
  const binding =
    (keep) =>
    (_target, name, { value }) => {
      const bound = new WeakMap();
      return {
        configurable: true,
        get() {
          if (!bound.has(this)) bound.set(this, value.bind(this));
          keep(this, name, bound.get(this));
          return bound.get(this);
        },
      };
    };
  class Form {
    @self
    @binding((form, name, value) => Object.defineProperty(form, name, { value, writable: true }))
    kept() {
      fail();
    }
    @self
    @binding(() => {})
    cached() {
      fail();
    }
  }
  const form = new Form();
  for (const name of ['kept', 'cached']) {
    expect(form[name]).toBe(form[name]);
    expect(form[name].call()).toBe(form);
  }
  expect(Object.getOwnPropertyNames(form)).toEqual(['kept']);
});

test('what is put in place of a bound method is covered if it is a function', () => {
  class Form {
    @self
    @boundMethod
    submit() {}
  }
  Form.prototype.submit.call();
  Form.prototype.submit = fail;
  expect(Form.prototype.submit.call(Form)).toBe(Form);
  Form.prototype.submit = 7;
  expect([new Form().submit, Reflect.get(Form.prototype, 'submit', 1)]).toEqual([7, 7]);
});

test('`until` is refused on a bound generator', () => {
  refuses(() => {
    class Feed {
      @Retry({ until: Boolean })
      @boundMethod
      *each() {}
    }
    return Feed;
  }, 'Feed.each: "until" of @Retry cannot cover a generator, as what it has yielded cannot be taken back');
});
