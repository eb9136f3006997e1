import type { Plugin } from '@longhedge/core';
import { call } from './call.js';
import { put } from './put.js';
import { underlying } from './underlying.js';

const plugins: readonly Plugin<'instrument'>[] = [underlying, call, put];

export default plugins;
export { call, put, underlying };
