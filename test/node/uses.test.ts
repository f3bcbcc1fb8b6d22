// What counts as a class's use of its own method. `compat` puts these through each compiler too.
import { applyRules, InvalidRuleError, Retry } from 'rescata';
import { expect, test } from 'vitest';
import { NO_USES, USES } from './uses.js';

function isRefused(source, options) {
  try {
    applyRules(new Function(`return ${source}`)(), Retry(options));
    return false;
  } catch (error) {
    expect(error).toBeInstanceOf(InvalidRuleError);
    return true;
  }
}

const classWith = (member) => `class Users {\n${member}\nfind() {}\n}`;

test.for(USES)('%s is a use', (member) => {
  expect(isRefused(classWith(member))).toBe(true);
});

test.for(NO_USES)('%s is no use', (member) => {
  expect(isRefused(classWith(member))).toBe(false);
});

test.for([
  ['class Users { static all() { Users.find(); } static find() {} }', true],
  ['class Users { static all() { _Users.find(); } static find() {} }', true],
  ['class _Users { static all() { Users_1.find(); } static find() {} }', true],
  ['class Users { static all() { Others.find(); } static find() {} }', false],
  ['class e{static all(){e.find()}static find(){}}', true],
  ['class e{static all(e){e.find()}static find(){}}', false],
  ['class{static all(){Others.find()}static find(){}}', false],
])('a static rule on %s is refused: %s', ([source, expected]) => {
  expect(isRefused(source, { static: true })).toBe(expected);
});

test("a minifier's short name for `this` is not followed, as it stands for other things too", () => {
  expect(isRefused('class{a(){let t=this;return t.rows}b(t){t.find()}find(){}}')).toBe(false);
  expect(isRefused('class{a(){var _this=this;_this.find()}find(){}}')).toBe(true);
});
