import { expect, test } from 'vitest';
import { expectMetadataKept } from './other-polyfill.js';

test('@abraham/reflection, loaded after us, takes over', async () => {
  expectMetadataKept();
  const { getMetadata } = await import('@abraham/reflection');
  expectMetadataKept();
  expect(Reflect.getMetadata).toBe(getMetadata);
});
