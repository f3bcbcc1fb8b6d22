import { defineConfig, type Options } from 'tsup';

type Plugin = NonNullable<Options['esbuildPlugins']>[number];

/** These stay imports of the package's own files, each of the same format as its importer. */
const ownFiles: Plugin = {
  name: 'own-files',
  setup(build) {
    const extension = build.initialOptions.outExtension?.['.js'] ?? '.js';
    build.onResolve({ filter: /^(rescata|\.\/earlier-polyfill\.js)$/ }, ({ path }) => ({
      path: `./${path.replace(/^\.\/|\.js$/g, '')}${extension}`,
      external: true,
    }));
  },
};

export default defineConfig({
  // src/dispatch/steps/translate.ts knows the library's stack frames by the first file's name.
  entry: {
    rescata: 'src/index.ts',
    rxjs: 'src/rxjs.ts',
    'earlier-polyfill': 'src/state/earlier-polyfill.ts',
  },
  format: ['esm', 'cjs'],
  platform: 'neutral',
  target: 'es2022',
  splitting: false,
  esbuildPlugins: [ownFiles],
  dts: { entry: { rescata: 'src/index.ts', rxjs: 'src/rxjs.ts' } },
  sourcemap: true,
  clean: true,
});
