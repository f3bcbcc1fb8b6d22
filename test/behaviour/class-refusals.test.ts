// A class rule never covers a method that the class uses or inherits, unless it is asked to.
import { assert } from 'chai';
import {
  applyRules,
  Ensure,
  explain,
  guard,
  InvalidRuleError,
  policy,
  Report,
  Rescuable,
  Rescue,
  Retry,
} from 'rescata';
import { test } from 'vitest';
import { Base, fail, Other, refuses, rescued, thrownBy } from './probes.js';

function documentsUnder(rule) {
  @rule
  class Documents {
    read() {
      this.check();
      return this.load();
    }
    check() {
      fail();
    }
    load() {
      return 'the document';
    }
  }
  return new Documents();
}

const orNull = (options) => Rescue({ in: [Base, Other], with: rescued, ...options });

function messageOf(define) {
  const refusal = thrownBy(define);
  assert.instanceOf(refusal, InvalidRuleError);
  return refusal.message;
}

/** The methods that a refusal lists. */
const listedBy = (define) => /: ([^:]*)\. Choose one:/.exec(messageOf(define))[1];

test('a rule that would rescue a helper is refused, with the rule, the methods and each cure', () => {
  refuses(
    () => documentsUnder(orNull()),
    `Documents: @Rescue({ in: [Base, Other], with: rescued }) would also cover methods that the class itself uses: check, load. Choose one:
- Add except: ['check', 'load'], if they are helpers. The rule then skips them for outside callers too.
- Use guard(instance, rule) in its place, to act only on calls from outside.
- Add helpers: true, or name them in "only", to act on the class's own calls too.`,
  );
});

test('each cure does what the message says', () => {
  const excepting = documentsUnder(orNull({ except: ['check', 'load'] }));
  assert.strictEqual(excepting.read(), 'rescued');
  assert.instanceOf(
    thrownBy(() => excepting.check()),
    Base,
  );
  const guarded = guard(documentsUnder(policy()), orNull());
  assert.deepEqual([guarded.read(), guarded.check()], ['rescued', 'rescued']);
  for (const options of [{ helpers: true }, { only: ['read', 'check', 'load'] }]) {
    assert.strictEqual(documentsUnder(orNull(options)).read(), 'the document');
  }
});

test('the `except` that it offers keeps what the rule has, and a RegExp is no name', () => {
  assert.include(
    messageOf(() => documentsUnder(orNull({ except: /^lo/ }))),
    "except: [/^lo/, 'check'],",
  );
  assert.strictEqual(
    listedBy(() => documentsUnder(orNull({ only: [/./, 'load'] }))),
    'check',
  );
});

test('every rule that may change a call is refused, and a reporter is not', () => {
  for (const rule of [
    Retry(),
    Ensure(rescued),
    Rescue({ as: Other }),
    orNull({ helpers: false }),
  ]) {
    assert.strictEqual(
      listedBy(() => documentsUnder(rule)),
      'check, load',
    );
  }
  assert.instanceOf(
    thrownBy(() => documentsUnder(Report(rescued)).read()),
    Base,
  );
});

test('a refused rule leaves the class as it was', () => {
  const documents = documentsUnder(Report(rescued));
  const type = documents.constructor;
  const looks = () => [Object.getOwnPropertyDescriptors(type.prototype), explain(type, 'read')];
  const before = looks();
  thrownBy(() => applyRules(type, orNull({ only: 'read' }), Retry()));
  assert.deepEqual(looks(), before);
});

test('a handler is no helper, and what a handler calls is no use', () => {
  @Rescue('recover')
  class Users {
    @Rescue({
      in: Other,
      when: () => 1,
      with: function () {
        return [() => 1, this.find()];
      },
    })
    load() {
      return this.recover();
    }
    find() {
      fail();
    }
    recover() {
      return 'recovered';
    }
  }
  assert.strictEqual(new Users().find(), 'recovered');
});

test("a subclass that uses its parent's covered method is refused as it is adopted", () => {
  @orNull()
  class Parent extends Rescuable() {
    find() {
      fail();
    }
  }
  class Child extends Parent {
    show() {
      return this.find();
    }
  }
  assert.strictEqual(
    listedBy(() => new Child()),
    'find',
  );
  assert.strictEqual(
    listedBy(() => applyRules(Child)),
    'find',
  );
  assert.strictEqual(new Parent().find(), 'rescued');
});

test("a parent's use counts, and names are offered only where the rule could have them", () => {
  function define(Root) {
    @orNull()
    class Parent extends Root {
      run() {
        return this.step();
      }
    }
    @policy()
    class Child extends Parent {
      step() {}
    }
    return Child;
  }
  assert.notMatch(
    messageOf(() => define(class {})),
    /except|"only"/,
  );
  assert.include(
    messageOf(() => define(Rescuable())),
    "except: ['step']",
  );
});

test('a static method is used through `this` or the name of its class, and has no guard', () => {
  class Users {
    static all() {
      return [this.first(), Users.second()];
    }
    static first() {}
    static second() {}
    static third() {}
  }
  const define = () => applyRules(Users, orNull({ static: true }));
  assert.strictEqual(listedBy(define), 'first, second');
  assert.notInclude(messageOf(define), 'guard');
});

class Repository {
  findById() {
    fail();
  }
}

function usersUnder(rule) {
  @rule
  class Users extends Repository {
    list() {
      fail();
    }
  }
  return new Users();
}

test('any rule that would reach an inherited method is refused until it says whether to', () => {
  refuses(
    () => usersUnder(Report(rescued)),
    `Users: @Report({ in: anything, with: rescued }) would also cover inherited methods: findById. Choose one:
- Add inherited: false, to leave them out.
- Add inherited: true, to cover them, even those that the parent calls in the middle of its work.
- Name the methods that you mean in "only".`,
  );
  assert.strictEqual(
    listedBy(() => usersUnder(orNull({ only: /find/ }))),
    'findById',
  );
  for (const options of [{ inherited: true }, { only: 'findById' }]) {
    assert.strictEqual(usersUnder(orNull(options)).findById(), 'rescued');
  }
  for (const options of [{ inherited: false }, { except: 'findById' }, { only: /list/ }]) {
    const users = usersUnder(orNull(options));
    assert.strictEqual(users.list(), 'rescued');
    assert.instanceOf(
      thrownBy(() => users.findById()),
      Base,
    );
  }
  assert.strictEqual(guard(usersUnder(policy()), orNull()).findById(), 'rescued');
});

test('of many inherited methods, the first ten are listed', () => {
  class Model {}
  for (const name of 'abcdefghijkl') Model.prototype[name] = rescued;
  const define = () => applyRules(class extends Model {}, Retry());
  assert.strictEqual(listedBy(define), 'a, b, c, d, e, f, g, h, i, j and 2 more');
});

test('an unknown name in `except` is refused, and a RegExp that matches nothing is not', () => {
  const sentence = `Users: "except" of @Rescue names 'lsit', but Users has no such method`;
  const misspelt = orNull({ inherited: true, except: 'lsit' });
  refuses(() => usersUnder(misspelt), sentence);
  refuses(() => guard(usersUnder(policy()), misspelt), sentence);
  assert.strictEqual(
    usersUnder(orNull({ inherited: true, except: [/^lsit$/, 'toString'] })).list(),
    'rescued',
  );
});
