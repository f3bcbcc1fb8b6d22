import { defineConfig } from 'tsup';

export default defineConfig({
  // src/dispatch/translate.ts knows the library's stack frames by this file name.
  entry: { rescata: 'src/index.ts' },
  format: ['esm', 'cjs'],
  platform: 'neutral',
  target: 'es2022',
  dts: true,
  sourcemap: true,
  clean: true,
});
