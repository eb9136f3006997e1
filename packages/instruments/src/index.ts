import type { Plugin } from '@longhedge/core';
import { bond } from './bond.js';
import { call } from './call.js';
import { future } from './future.js';
import { put } from './put.js';
import { swap } from './swap.js';
import { underlying } from './underlying.js';

const plugins: readonly Plugin<'instrument'>[] = [underlying, call, put, future, bond, swap];

export default plugins;
export { bond, call, future, put, swap, underlying };
