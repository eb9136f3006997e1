import type { Plugin } from '@longhedge/core';
import { cvar } from './cvar.js';
import { entropic } from './entropic.js';
import { mse } from './mse.js';
import { semiMse } from './semi-mse.js';

const plugins: readonly Plugin<'loss'>[] = [mse, semiMse, cvar, entropic];

export default plugins;
export { cvar, entropic, mse, semiMse };
