// Usage: node compile.js CONFIG FILE…, to compile each file in place. Babel 8 needs a later Node than 20.
import { readFileSync, writeFileSync } from 'node:fs';
import { transformSync } from '@babel/core';

const [config, ...files] = process.argv.slice(2);
const options = { ...JSON.parse(config), cwd: import.meta.dirname, filename: 'source.ts' };
for (const file of files)
  writeFileSync(file, transformSync(readFileSync(file, 'utf8'), options).code);
