import { getMetadata } from '@abraham/reflection';
import { expect, test } from 'vitest';
import { expectMetadataKept } from './other-polyfill.js';

test('@abraham/reflection, loaded before us, stays in charge', () => {
  expectMetadataKept();
  expect([Reflect.getMetadata, Reflect.getOwnMetadataKeys]).toEqual([getMetadata, undefined]);
});
