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

/**
 * `require('rescata/eslint')` must give the plugin itself. Without splitting, `cjsInterop` does
 * that only to the declarations.
 */
const requiredDefault: NonNullable<Options['plugins']>[number] = {
  name: 'required-default',
  renderChunk: (code, { path }) =>
    path.endsWith('eslint.cjs')
      ? { code: `${code}\nmodule.exports = module.exports.default;\n` }
      : undefined,
};

const entries = {
  rescata: 'src/index.ts',
  eslint: 'src/eslint.ts',
  http: 'src/http.ts',
  rxjs: 'src/rxjs.ts',
};

export default defineConfig({
  entry: { ...entries, 'earlier-polyfill': 'src/state/earlier-polyfill.ts' },
  format: ['esm', 'cjs'],
  platform: 'neutral',
  target: 'es2022',
  splitting: false,
  cjsInterop: true,
  plugins: [requiredDefault],
  external: ['rescata'],
  esbuildPlugins: [earlierPolyfill],
  dts: { entry: entries },
  sourcemap: true,
  clean: true,
});
