import { Controller, Get, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { applyRules, Retry } from 'rescata';
import { expect, onTestFinished, test } from 'vitest';
import { decorate } from './decorate.js';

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
    Controller()(Users);
    class Application {}
    Module({ controllers: [Users] })(Application);
    const application = await NestFactory.create(Application, { logger: false });
    onTestFinished(() => application.close());
    await application.listen(0, '127.0.0.1');
    return (await fetch(`${await application.getUrl()}/count`)).text();
  }
  expect(await countWith((Users) => applyRules(Users, Retry({ only: 'find' })))).toBe('one user');
  expect(await countWith((Users) => applyRules(Users, Retry({ inherited: false })))).toBe(
    'the count',
  );
  expect(await countWith((_Users, Parent) => applyRules(Parent, Retry({ only: 'find' })))).toBe(
    'the count',
  );
});
