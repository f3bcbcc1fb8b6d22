import { fileURLToPath } from 'node:url';
import babel from '@babel/core';
import swc from '@swc/core';
import esbuild from 'esbuild';
import ts from 'typescript';
import { setUpFile } from '../package/examples.js';

/** Each turns TypeScript into JavaScript. SWC and Babel use the settings that the manual shows. */
export const compilers = {
  tsc(source, dialect) {
    const legacy = dialect === 'legacy';
    const compilerOptions = {
      target: 'ES2022',
      module: 'ESNext',
      importHelpers: true,
      experimentalDecorators: legacy,
      emitDecoratorMetadata: legacy,
    };
    return ts.transpileModule(source, { compilerOptions }).outputText;
  },

  esbuild(source, dialect) {
    const tsconfigRaw = { compilerOptions: { experimentalDecorators: dialect === 'legacy' } };
    return esbuild.transformSync(source, { loader: 'ts', target: 'es2022', tsconfigRaw }).code;
  },

  swc(source, dialect) {
    return swc.transformSync(source, {
      ...JSON.parse(setUpFile(`.swcrc (${dialect})`)),
      swcrc: false,
    }).code;
  },

  babel(source, dialect) {
    const cwd = fileURLToPath(new URL('.', import.meta.url));
    const config = JSON.parse(setUpFile(`babel.config.json (${dialect})`));
    return babel.transformSync(source, {
      ...config,
      presets: config.presets?.map((preset) => [preset, { allowDeclareFields: true }]),
      cwd,
      filename: 'source.ts',
    }).code;
  },
};
