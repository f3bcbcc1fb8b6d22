import ts from 'typescript';
import { expect, test } from 'vitest';
import { load } from './load-example.js';

test('where `async` is compiled away, an aborted signal throws at once', async () => {
  const source = `import { Retry } from 'rescata';
    export class Feed { @Retry({ signal: AbortSignal.abort('left') }) async load() {} }`;
  async function feedFor(target) {
    const compilerOptions = { target, module: 'ESNext', experimentalDecorators: true };
    const { Feed } = await load(ts.transpileModule(source, { compilerOptions }).outputText);
    return new Feed();
  }
  const [lowered, native] = [await feedFor('ES2016'), await feedFor('ES2022')];
  expect(() => lowered.load()).toThrow('left');
  await expect(native.load()).rejects.toBe('left');
});
