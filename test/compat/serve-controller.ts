import { Controller, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { onTestFinished } from 'vitest';

/** Serves a class as a NestJS controller until the test ends. Gives its URL. */
export async function serveController(type) {
  Controller()(type);
  class Application {}
  Module({ controllers: [type] })(Application);
  const application = await NestFactory.create(Application, { logger: false });
  onTestFinished(() => application.close());
  await application.listen(0, '127.0.0.1');
  return application.getUrl();
}
