import type { Plugin } from '@longhedge/core';
import { mse } from './mse.js';
import { semiMse } from './semi-mse.js';

const plugins: readonly Plugin<'loss'>[] = [mse, semiMse];

export default plugins;
export { mse, semiMse };
