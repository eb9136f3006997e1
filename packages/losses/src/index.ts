import type { Plugin } from '@longhedge/core';
import { cvar } from './cvar.js';
import { deficiency } from './deficiency.js';
import { entropic } from './entropic.js';
import { mse } from './mse.js';
import { semiMse } from './semi-mse.js';
import { surplusChanges } from './surplus-changes.js';

const plugins: readonly Plugin<'loss'>[] = [mse, semiMse, cvar, entropic, surplusChanges, deficiency];

export default plugins;
export { cvar, deficiency, entropic, mse, semiMse, surplusChanges };
