import { defineConfig, type Options } from 'tsup';

type Plugin = NonNullable<Options['esbuildPlugins']>[number];

/** It stays a file of its own, imported in the same format as its importer. */
const earlierPolyfill: Plugin = {
  name: 'earlier-polyfill',
  setup(build) {
    const extension = build.initialOptions.outExtension?.['.js'] ?? '.js';
    build.onResolve({ filter: /^\.\/earlier-polyfill\.js$/ }, () => ({
      path: `./earlier-polyfill${extension}`,
      external: true,
    }));
  },
};

export default defineConfig({
  entry: {
    rescata: 'src/index.ts',
    http: 'src/http.ts',
    rxjs: 'src/rxjs.ts',
    strict: 'src/strict.ts',
    'earlier-polyfill': 'src/state/earlier-polyfill.ts',
  },
  format: ['esm', 'cjs'],
  platform: 'neutral',
  target: 'es2022',
  splitting: false,
  external: ['rescata'],
  esbuildPlugins: [earlierPolyfill],
  dts: {
    entry: {
      rescata: 'src/index.ts',
      http: 'src/http.ts',
      rxjs: 'src/rxjs.ts',
      strict: 'src/strict.ts',
    },
    // Only a module may add to the global scope, and the bundler drops this line from strict.ts.
    footer: 'export {};',
  },
  sourcemap: true,
  clean: true,
});
