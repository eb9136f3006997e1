import { createRequire } from 'node:module';

// Every validation loads these. To `import` CommonJS, Node first scans its source for exports; `require` skips that.
const require = createRequire(import.meta.url);

export const { Ajv } = require('ajv') as typeof import('ajv');
export const yaml = require('yaml') as typeof import('yaml');
