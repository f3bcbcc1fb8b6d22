import { Get } from '@nestjs/common';
import { applyRules, Retry } from 'rescata';
import { expect, test } from 'vitest';
import { decorate } from './decorate.js';
import { serveController } from './serve-controller.js';

test('a class rule puts an inherited NestJS route first, unless it skips it or is on the parent', async () => {
  async function countWith(addRule) {
    class Parent {
      count() {
        return 'the count';
      }
      find() {
        return 'one user';
      }
    }
    decorate(Parent, 'count', Get('count'));
    decorate(Parent, 'find', Get(':id'));
    class Users extends Parent {}
    addRule(Users, Parent);
    return (await fetch(`${await serveController(Users)}/count`)).text();
  }
  expect(await countWith((Users) => applyRules(Users, Retry({ only: 'find' })))).toBe('one user');
  expect(await countWith((Users) => applyRules(Users, Retry({ inherited: false })))).toBe(
    'the count',
  );
  expect(await countWith((_Users, Parent) => applyRules(Parent, Retry({ only: 'find' })))).toBe(
    'the count',
  );
});
