import { getMetadata } from '@abraham/reflection';
import { expect, test } from 'vitest';

test('@abraham/reflection, loaded before us, stays in charge', async () => {
  const { expectMetadataKept } = await import('./other-polyfill.js');
  expectMetadataKept();
  expect([Reflect.getMetadata, Reflect.getOwnMetadataKeys]).toEqual([getMetadata, undefined]);
});
