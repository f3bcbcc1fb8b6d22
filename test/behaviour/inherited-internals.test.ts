import { assert } from 'chai';
import { applyRules, Ensure, Report, Rescue, Retry } from 'rescata';
import { test } from 'vitest';
import { fail, Other, rescued } from './probes.js';

function warningsOf(action) {
  const { warn } = console;
  const warnings = [];
  console.warn = (warning) => warnings.push(warning);
  try {
    action();
  } finally {
    console.warn = warn;
  }
  return warnings;
}

class Client {
  _send() {
    fail();
  }
  _close() {}
  [Symbol.iterator]() {}
}

function warningsFor(Parent, ...rules) {
  class Service extends Parent {
    find() {}
    _own() {}
  }
  return warningsOf(() => rules.forEach((rule) => applyRules(Service, rule)));
}

test("a class rule that covers a parent's `_method` warns once, and still covers it", () => {
  let service;
  const warnings = warningsOf(() => {
    @Retry()
    @Rescue(rescued)
    class Service extends Client {}
    service = new Service();
  });
  assert.deepEqual(warnings, [
    'rescata: Service: @Rescue also covers _send, an internal method of Client. Name your own methods in "only", or add "inherited: false". If you mean it, add "inherited: true".',
  ]);
  assert.strictEqual(service._send(), 'rescued');
});

test('Retry and Ensure warn too, and so does an `except` that leaves an internal method covered', () => {
  for (const rule of [Retry(), Ensure(() => {}), Retry({ except: '_send' })]) {
    assert.lengthOf(warningsFor(Client, rule), 1);
  }
});

test('there is no warning for a rule that chose its methods, or that lets the error go on', () => {
  const rules = [
    Retry({ only: /./ }),
    Retry({ inherited: true }),
    Retry({ inherited: false }),
    Retry({ except: /^_/ }),
    Report(() => {}),
    Rescue({ as: Other }),
  ];
  assert.deepEqual(warningsFor(Client, ...rules), []);
});

test('there is no warning for a parent that has rules, or has no `_method`', () => {
  @Report(() => {})
  class WithClassRule {
    _send() {}
  }
  class WithMethodRule {
    @Retry()
    _send() {}
  }
  class Plain {
    send_() {}
  }
  for (const Parent of [WithClassRule, WithMethodRule, Plain]) {
    assert.deepEqual(warningsFor(Parent, Retry()), []);
  }
});
